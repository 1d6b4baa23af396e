# @package _global_
# What `omrnet dataset align` wrote. It labels only notes and signatures, so generated pages keep up the rest.
defaults:
  - imported

data:
  format: yolo
  wear: 0.7
mix:
  generated:
    format: generated
    root: data/generated/mix # made on first use
    composed_pages: 150
    wear: 0.0
