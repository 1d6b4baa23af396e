"""The whole piece, with no pixels: from its systems to parts, keys, rhythm, pitch, form and doubts."""

from omrnet.decode.pipeline import Listener, assemble

__all__ = ["Listener", "assemble"]
