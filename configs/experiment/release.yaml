# @package _global_
# The first rounds of the shipped weights for print. docs/model-card.md has the whole recipe.
output: runs/release
data:
  root: data/generated/release
  corpus: data/corpus
  composed_pages: 620
  corpus_pages: 380
  notes_per_page: 150
  val_share: 0.05
