"""Pages that we make, with exact labels: compose, engrave, copy by pen, degrade."""

import os

os.environ.setdefault("NO_ALBUMENTATIONS_UPDATE", "1")  # or it asks PyPI for a newer version on import
