"""MusicXML 4.0, partwise."""

from omrnet.export.musicxml.document import to_musicxml

__all__ = ["to_musicxml"]
