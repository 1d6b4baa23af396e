# @package _global_
# The last round of the shipped weights for handwriting: fresh pages, beside those of the first two.
output: runs/handwriting_third
seed: 5
data:
  root: data/generated/handwriting_third
  handwritten: true
  seed: 5
  composed_pages: 170
  corpus: data/corpus
  corpus_pages: 130
  notes_per_page: 80
  val_share: 0.03
  weight: 2
mix:
  first:
    root: data/generated/handwriting
    seed: 2
    composed_pages: 290
    corpus_pages: 310
    notes_per_page: 90
    weight: 2
  pencil:
    root: data/generated/handwriting_second
    pencil_share: 1.0
    seed: 4
    composed_pages: 150
    corpus: null
    notes_per_page: 70
    val_share: 0.04
    weight: 1
model:
  init: runs/handwriting_second/bundle
  learning_rate: 0.002
  steps_per_epoch: 500
