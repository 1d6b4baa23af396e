"""An Ultralytics YOLO as the detector: its network and its loss, in our loop and on our crops."""
