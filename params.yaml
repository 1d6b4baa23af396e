# The experiment that `dvc repro` runs: smoke (two minutes), default, or release (the shipped recipe).
experiment: default
