"""Turning what a musician asks for ("this note is a dotted half") into changes of symbols."""

from omrnet.review.mending.apply import apply
from omrnet.review.mending.edits import Edit

__all__ = ["Edit", "apply"]
