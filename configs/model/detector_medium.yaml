# For a GPU. No weights of this size are shipped, so it starts afresh.
defaults:
  - detector

widths: [32, 64, 128, 192]
depths: [0, 2, 3, 4]
batch_size: 64
epochs: 40
