"""Clefs, keys and time signatures."""
