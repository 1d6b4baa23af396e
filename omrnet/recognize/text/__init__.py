"""Text: a PDF's own characters, chord symbols, and the rows of other ink that are given to the OCR network."""

from omrnet.recognize.text.reader import TextReader

__all__ = ["TextReader"]
