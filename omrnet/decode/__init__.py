"""The whole piece, with no pixels: from its systems to parts, keys, rhythm, pitch, form and doubts."""

from omrnet.decode.pipeline import assemble

__all__ = ["assemble"]
