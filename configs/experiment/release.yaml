# @package _global_
# The first of the shipped model's three runs: print, from random weights.
# docs/model-card.md says what it needs and what it gives.
output: runs/release
data:
  root: data/generated/release
  corpus: data/corpus
