# @package _global_
# Every step of a run, on so little data that the result reads nothing.
output: runs/smoke
data:
  root: data/generated/smoke
  composed_pages: 5
  corpus_pages: 2
  notes_per_page: 60
model:
  batch_size: 8
  epochs: 2
  steps_per_epoch: 15
tracking:
  experiment: omrnet-smoke
