"""MusicXML 4.0, partwise."""

from omrnet.export.musicxml.document import to_musicxml, to_mxl

__all__ = ["to_musicxml", "to_mxl"]
