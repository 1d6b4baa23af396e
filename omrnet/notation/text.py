"""Words as they stand on a flat page, before anyone knows what they are for."""

from __future__ import annotations

import re
from dataclasses import dataclass

from omrnet.notation.geometry import Box, Spaces

# The notes of a metronome mark, as they are spelled in a word.
NOTE_LETTERS = {"\U0001d15e": 2.0, "\u2669": 1.0, "\u266a": 0.5}  # each with its length in quarters
# Its note, the note's dot and its number. Either the note or the "=" may have gone unseen.
METRONOME = re.compile(rf"\(?\s*(?:([{''.join(NOTE_LETTERS)}])\s*(\.?)\s*=?|=)\s*(?:ca?\.?\s*)?(\d{{2,3}})\s*\)?")

ELISION = "\N{UNDERTIE}"  # between two syllables that are sung to one note
FIGURE = r"([♭♯♮]?)(\d{0,2})([♭♯♮]?)"  # one of a stack of figured bass


@dataclass(frozen=True, slots=True)
class Word:
    """A word or a syllable. A hyphen or an extender line may follow it; a frame may stand around it."""

    text: str
    box: Box
    confidence: float = 1.0
    hyphen: bool = False
    extender: bool = False
    framed: bool = False


@dataclass(frozen=True, slots=True)
class TextRow:
    """Words on one baseline, however far apart. ``size`` is the height of their usual letter."""

    words: tuple[Word, ...]
    baseline: Spaces
    size: Spaces
