# @package _global_
# The last round of the shipped weights for print: new pages, more of them from real works, beside the first ones.
defaults:
  - release

output: runs/release_second
seed: 3
data:
  root: data/generated/release_second
  seed: 3
  composed_pages: 350
  corpus_pages: 550
  weight: 2
mix:
  first:
    root: data/generated/release
    seed: 1
    composed_pages: 620
    corpus_pages: 380
    weight: 1
