"""What a person may settle for a page, in place of the reader's own choice."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

THRESHOLDS = (0.1, 0.95)  # the detector reports nothing below the first


@dataclass(frozen=True, slots=True)
class Overrides:
    """``rotation`` is the clockwise turn that sets the picture upright; ``threshold`` is the detector's."""

    rotation: Literal[0, 90, 180, 270] | None = None
    binarization: Literal["otsu", "adaptive"] | None = None
    threshold: float | None = None


AUTOMATIC = Overrides()
