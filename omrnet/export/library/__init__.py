"""Humdrum's kern, ABC and braille, which converter21 and music21 make from the MusicXML."""
