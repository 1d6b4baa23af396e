# @package _global_
# The same recipe for one GPU and many cores. Its schedule fits into trainer.minutes.
defaults:
  - release

output: runs/gpu
data:
  composed_pages: 2100
  corpus_pages: 2700
  val_share: 0.015
  root: data/generated/gpu
model:
  batch_size: 128
  epochs: 200
  learning_rate: 0.004
trainer:
  loaders: 14
  minutes: 60
  val_pages: 8
