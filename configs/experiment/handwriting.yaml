# @package _global_
# The recipe of the shipped weights for handwriting: those for print, taught the generator's pen.
output: runs/handwriting
data:
  root: data/generated/handwriting
  handwritten: true
  seed: 2
  composed_pages: 290
  corpus: data/corpus
  corpus_pages: 310
  notes_per_page: 90
  val_share: 0.03
  weight: 9
mix:
  print: # so that the signs which the pen does not write are not forgotten
    root: data/generated/release
    handwritten: false
    seed: 1
    composed_pages: 700
    corpus_pages: 900
    notes_per_page: 160
    val_share: 0.04
    weight: 1
model:
  init: shipped
  learning_rate: 0.003
  steps_per_epoch: 500
