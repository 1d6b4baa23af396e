# @package _global_
# The last of the shipped model's three runs: print and pen together. docs/model-card.md has the whole recipe.
output: runs/final
data:
  root: data/generated/final
  seed: 3
  composed_pages: 300
  corpus: data/corpus
  corpus_pages: 200
  weight: 3
mix:
  print:
    root: data/generated/release
    seed: 1
    composed_pages: 600
    corpus_pages: 1000
    weight: 4
  pen:
    root: data/generated/handwriting
    handwritten: true
    seed: 2
    composed_pages: 500
    notes_per_page: 90
    weight: 3
model:
  init: runs/handwriting/detector/bundle
  learning_rate: 0.002
