"""Pieces, endings, jumps and bar numbers."""
