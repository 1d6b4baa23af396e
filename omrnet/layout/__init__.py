"""One page, with its ink at hand: from symbols and words to systems, bars and chords."""

from omrnet.layout.pipeline import lay_out

__all__ = ["lay_out"]
