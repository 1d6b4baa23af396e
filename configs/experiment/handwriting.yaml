# @package _global_
# The recipe of the shipped weights for handwriting: those for print, taught the generator's pen.
output: runs/handwriting
data:
  root: data/generated/handwriting
  handwritten: true
  seed: 2
  composed_pages: 500
  corpus: data/corpus
  corpus_pages: 200
  notes_per_page: 90
  weight: 3
mix:
  print: # so that what is printed on a written page is not forgotten
    root: data/generated/release
    handwritten: false
    seed: 1
    composed_pages: 600
    corpus_pages: 1000
    notes_per_page: 180
    weight: 1
model:
  init: shipped
  learning_rate: 0.002
