"""Labelled pages to train on: compose, engrave, rework, label and degrade."""

import os

os.environ.setdefault("NO_ALBUMENTATIONS_UPDATE", "1")  # or it asks PyPI for a newer version on import
