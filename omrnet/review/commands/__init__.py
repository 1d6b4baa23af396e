"""Turning what a musician asks for ("this note is a dotted half") into mended symbols and corrections."""

from omrnet.review.commands.apply import apply
from omrnet.review.commands.edits import Edit

__all__ = ["Edit", "apply"]
