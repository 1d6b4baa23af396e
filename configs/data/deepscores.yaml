defaults:
  - imported

format: deepscores
