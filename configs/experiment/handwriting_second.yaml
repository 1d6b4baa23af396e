# @package _global_
# The second round of the shipped weights for handwriting: pages in pencil, beside the first ones.
output: runs/handwriting_second
seed: 4
data:
  root: data/generated/handwriting_second
  handwritten: true
  pencil_share: 1.0
  seed: 4
  composed_pages: 150
  notes_per_page: 70
  val_share: 0.04
  weight: 1
mix:
  first:
    root: data/generated/handwriting
    pencil_share: 0.33
    seed: 2
    composed_pages: 290
    corpus: data/corpus
    corpus_pages: 310
    notes_per_page: 90
    val_share: 0.03
    weight: 1.5
model:
  init: runs/handwriting/bundle
  learning_rate: 0.0015
  steps_per_epoch: 600
