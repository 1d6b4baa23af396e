"""Text: the ink that is no music is sorted into rows, and only those strips are given to the OCR network."""

from omrnet.recognize.text.words import TextReader

__all__ = ["TextReader"]
