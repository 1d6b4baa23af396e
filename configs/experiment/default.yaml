# @package _global_
# The settings as they stand, under a name that dvc.yaml can use.
output: runs/default
