defaults:
  - imported

format: coco
