"""What the words of a piece say once they are all together: its credits, and the meaning of a chord on B."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import asdict, replace

from omrnet.notation.layout import System
from omrnet.notation.score import Bar, Direction, DirectionKind, Part, Score

UNREAD_WORDS = "some lyrics were left out: they are in a script that cannot be read from a picture, or illegible"
_GERMAN_H = re.compile(r"(?:^|[(/])H")
_FLAT_B = re.compile("B[b♭]")
_BARE_B = re.compile(r"(?:^|(?<=[(/]))B(?![b♭#♯])")


def score_of(bars: Sequence[Bar], parts: Sequence[Part], systems: Sequence[System]) -> Score:
    rights = next((system.credits.rights for system in systems if system.credits.rights), "")
    credits = asdict(replace(systems[0].credits, rights=rights))
    return Score(tuple(bars), tuple(map(_with_german_b, parts)), **credits)


def word_warnings(systems: Sequence[System]) -> list[str]:
    return [f"page {page}: {UNREAD_WORDS}" for page in sorted({s.page for s in systems if s.has_unread_words})]


def _with_german_b(part: Part) -> Part:
    """Where B natural is called H, a plain B is B flat. It is spelled so, since a chord's text must stand alone."""
    chords = [d for measure in part.measures for d in measure.directions if d.kind is DirectionKind.CHORD]
    names_h = any(_GERMAN_H.search(chord.text) and not chord.unsure for chord in chords)
    if not names_h or any(_FLAT_B.search(chord.text) for chord in chords):
        return part

    def respelled(sign: Direction) -> Direction:
        return replace(sign, text=_BARE_B.sub("B♭", sign.text)) if sign.kind is DirectionKind.CHORD else sign

    measures = (replace(each, directions=tuple(map(respelled, each.directions))) for each in part.measures)
    return replace(part, measures=tuple(measures))
