# @package _global_
# The recipe of the shipped weights for print. docs/model-card.md says what it needs and what it gives.
output: runs/release
data:
  root: data/generated/release
  corpus: data/corpus
