name: classifier
widths: [16, 32, 64, 64] # channels at strides 2, 4, 8 and 16
depths: [0, 1, 1, 0] # residual convolutions at each
pixels_per_space: 20
threshold: 0.8 # the confidence at which it may overrule the detector
batch_size: 128
epochs: 4
steps_per_epoch: 800
learning_rate: 0.004
weight_decay: 0.05
init: null # weights to start from: shipped, shipped/handwriting, a bundle's folder, or an MLflow URI
