# @package _global_
# The recipe of the weights for print. docs/model-card.md says what it needs, and how to go on with it.
output: runs/release
data:
  root: data/generated/release
  corpus: data/corpus
  composed_pages: 700
  corpus_pages: 900
  notes_per_page: 160
  val_share: 0.04
  weight: 4
mix:
  scans: # from `omrnet dataset align`; they label no slur or dynamic, so they must stay the smaller share
    format: yolo
    root: data/generated/scans
    weight: 1
    wear: 0.7
model:
  init: shipped
  epochs: 60
  steps_per_epoch: 1000
  learning_rate: 0.002
  averaged_steps: 1000
