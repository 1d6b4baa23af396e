# One of torchvision's networks as the classifier. It starts afresh: no weights are downloaded.
defaults:
  - classifier

architecture: shufflenet_v2_x0_5 # or another that takes small pictures, such as mobilenet_v3_small or resnet18
