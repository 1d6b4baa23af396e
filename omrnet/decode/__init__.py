"""The whole piece, with no pixels: from its surveyed systems to parts, keys, rhythm, pitch, form and doubts."""

from omrnet.decode.assemble import assemble

__all__ = ["assemble"]
