"""One page, with its ink at hand: from symbols and words to systems, bars and chords."""

from omrnet.survey.pipeline import survey

__all__ = ["survey"]
