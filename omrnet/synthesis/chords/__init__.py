"""Sheets for the chord reader: chord symbols and figures in many fonts, crowded by all that stands around them."""

from omrnet.synthesis.chords.sheets import generate_chord_sheets

__all__ = ["generate_chord_sheets"]
