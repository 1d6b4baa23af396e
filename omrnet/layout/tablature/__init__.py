"""Tablature on one page: digits to frets, frets to chords, and what the words say of the tuning."""
