defaults:
  - imported

format: yolo
