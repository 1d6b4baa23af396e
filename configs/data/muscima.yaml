defaults:
  - imported

format: muscima
