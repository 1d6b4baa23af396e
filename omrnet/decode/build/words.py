"""What the words of a piece say once they are all together: its credits, and the meaning of a chord on B."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import asdict, replace

from omrnet.decode.build.measures import SYLLABIC
from omrnet.notation.layout import System
from omrnet.notation.score import Bar, Direction, DirectionKind, Lyric, Measure, Part, Score

UNREAD_WORDS = "some lyrics were left out: they are in a script that cannot be read from a picture, or illegible"
MAX_MELISMA = 16  # bars
_GERMAN_H = re.compile(r"(?:^|[(/])H")
_FLAT_B = re.compile("B[b♭]")
_BARE_B = re.compile(r"(?:^|(?<=[(/]))B(?![b♭#♯])")


def score_of(bars: Sequence[Bar], parts: Sequence[Part], systems: Sequence[System]) -> Score:
    rights = next((system.credits.rights for system in systems if system.credits.rights), "")
    credits = asdict(replace(systems[0].credits, rights=rights))
    return Score(tuple(bars), tuple(_with_words_closed(_with_german_b(part)) for part in parts), **credits)


def word_warnings(systems: Sequence[System]) -> list[str]:
    return [f"page {page}: {UNREAD_WORDS}" for page in sorted({s.page for s in systems if s.has_unread_words})]


def _with_words_closed(part: Part) -> Part:
    """A hyphen that no syllable follows for long was misread, and a program would draw it on through every page."""
    sung = [
        (index, event.staff, lyric)
        for index, m in enumerate(part.measures)
        for event in m.events
        for lyric in event.lyrics
    ]
    last: dict[tuple[int, int], tuple[int, Lyric]] = {}
    closed, opened = set(), set()
    for index, staff, lyric in sung:
        at, before = last.get((staff, lyric.verse), (index, lyric))
        if index - at > MAX_MELISMA:
            closed.add(id(before))
            opened.add(id(lyric))
        last[staff, lyric.verse] = index, lyric
    closed |= {id(lyric) for at, lyric in last.values() if len(part.measures) - at > MAX_MELISMA}

    def mended(lyric: Lyric) -> Lyric:
        before, after = next(hyphens for hyphens, syllabic in SYLLABIC.items() if syllabic is lyric.syllabic)
        return replace(lyric, syllabic=SYLLABIC[before and id(lyric) not in opened, after and id(lyric) not in closed])

    def with_lyrics(measure: Measure) -> Measure:
        events = (replace(e, lyrics=tuple(map(mended, e.lyrics))) if e.lyrics else e for e in measure.events)
        return replace(measure, events=tuple(events))

    return replace(part, measures=tuple(map(with_lyrics, part.measures))) if closed else part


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
