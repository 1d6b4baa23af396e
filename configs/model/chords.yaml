name: chords # the reader of chord symbols and figured bass; train it with data=chords
widths: [16, 32, 64, 80] # channels at strides 2, 4, 8 and 16
depths: [0, 1, 1, 2] # residual convolutions at each
pixels_per_space: 14
threshold: 0.4 # the objectness at which the reader takes a sign
batch_size: 12
epochs: 6
steps_per_epoch: 1000
learning_rate: 0.004
weight_decay: 0.03
init: null # weights to start from: shipped, a bundle's folder, or an MLflow URI
