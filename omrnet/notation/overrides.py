"""What a person may settle for a page, in place of the reader's own choice."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Rotation = Literal[0, 90, 180, 270]
Binarization = Literal["otsu", "adaptive"]
THRESHOLDS = (0.1, 0.95)  # the detector reports nothing below the first


@dataclass(frozen=True, slots=True)
class Overrides:
    """``rotation`` is the clockwise turn that sets the picture upright; ``threshold`` is the detector's."""

    rotation: Rotation | None = None
    binarization: Binarization | None = None
    threshold: float | None = None


AUTOMATIC = Overrides()
