"""Copying an engraved sheet out by hand: a random writer draws each symbol again as wobbly strokes."""

from omrnet.synthesis.pen.copyist import Manuscript, copy_out

__all__ = ["Manuscript", "copy_out"]
