"""Heads, chords, beam groups, and the values that each chord may have."""
