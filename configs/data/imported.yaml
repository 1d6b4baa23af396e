# @package _global_
# What every imported format shares: a few labelled pages call for fine-tuning, not for a fresh start.
data:
  root: ???
  val_share: 0.1
model:
  init: shipped
  epochs: 5
  steps_per_epoch: 100
  learning_rate: 0.001
