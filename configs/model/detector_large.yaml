# For a GPU. No weights of this size are shipped, so it starts afresh.
defaults:
  - detector

widths: [48, 96, 192, 320]
depths: [1, 3, 4, 6]
batch_size: 128
epochs: 60
