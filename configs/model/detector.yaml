name: detector
widths: [16, 32, 96, 128] # channels at strides 2, 4, 8 and 16
depths: [0, 2, 3, 3] # residual convolutions at each
pixels_per_space: 11.4
threshold: 0.4 # the objectness at which the reader takes a symbol
batch_size: 12
crop_size: [224, 160] # pixels across and down
scale_spread: 0.07 # the standard deviation of a crop's scale
averaged_steps: 0 # export a moving average of the weights over about so many steps
averaged_with: null # a bundle that the run descends from: export the mean of its weights and the trained ones
epochs: 16
steps_per_epoch: 1000
learning_rate: 0.004
weight_decay: 0.03
box_loss: l1 # or torchvision's giou, diou or ciou
objectness_loss: bce # or torchvision's focal
init: null # weights to start from: shipped, shipped/handwriting, a bundle's folder, or an MLflow URI
added_classes: [] # names of symbols beyond the vocabulary
