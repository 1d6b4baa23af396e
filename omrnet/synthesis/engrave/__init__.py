"""MusicXML to a labelled drawing: Verovio lays it out, and we draw it again in a style of our own."""

from omrnet.synthesis.engrave.sheet import Sheet, engrave

__all__ = ["Sheet", "engrave"]
