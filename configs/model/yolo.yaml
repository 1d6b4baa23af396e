name: yolo # an Ultralytics network as the detector
architecture: yolov8n-p2.yaml # one of Ultralytics' or a file of yours; P2 is a grid of 4 pixels, which dots need
pixels_per_space: 10
threshold: 0.25 # the score at which the reader takes a symbol
batch_size: 8
epochs: 32
steps_per_epoch: 1000
learning_rate: 0.004
weight_decay: 0.03
init: null # weights to start from: a local .pt file, which brings its own architecture, or a YOLO's bundle
added_classes: [] # names of symbols beyond the vocabulary
