"""How much room a notation program needs for some music. The lengths follow MuseScore's default style."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from fractions import Fraction
from itertools import pairwise

from omrnet.notation.geometry import Spaces
from omrnet.notation.score import DirectionKind, Event, Mark, Score, Stem

HEAD: Spaces = 1.7  # with the least gap after it
ACCIDENTAL: Spaces = 1.2
DOT: Spaces = 0.7
FLAG: Spaces = 0.9
ARPEGGIO: Spaces = 1.5
LETTER: Spaces = 1.1
BARLINE: Spaces = 2.2  # with the gaps on both sides
CLEF: Spaces = 4.0
METER: Spaces = 3.0
REPEAT_SIGN: Spaces = 2.0
MIN_BAR: Spaces = 5.0
STRETCH = 1.3  # of every bar, over its least width: MuseScore's 1.2, and some to spare
HEADING: Spaces = 15.0


def heading_height(score: Score) -> Spaces:
    return HEADING if any((score.title, score.subtitle, score.composer, score.lyricist, score.arranger)) else 0.0


def line_width(score: Score, bars: range) -> Spaces:
    names = max(_text_width(part.name) for part in score.parts) if bars.start == 0 else 0
    key = max(abs(part.measures[bars.start].key) for part in score.parts)
    printed = [index for index in bars if score.checks(index)]  # a multi-bar rest is one
    return names + STRETCH * (CLEF + key * ACCIDENTAL + sum(_bar_width(score, index) for index in printed))


def _bar_width(score: Score, index: int) -> Spaces:
    """Each moment takes the room of its widest staff."""
    bar, measures = score.bars[index], [part.measures[index] for part in score.parts]
    widths: dict[Fraction, Spaces] = defaultdict(float)
    for measure in measures:
        graces: dict[tuple[int, Fraction], Spaces] = defaultdict(float)
        for event in measure.events:
            if event.grace:
                graces[event.voice, event.onset] += _event_width(event)
            else:
                widths[event.onset] = max(widths[event.onset], graces[event.voice, event.onset] + _event_width(event))
        for chord in measure.directions:
            if chord.kind is DirectionKind.CHORD:
                widths[chord.onset] = max(widths[chord.onset], _text_width(chord.text) + LETTER)
    clefs = len({change.onset for measure in measures for change in measure.clefs}) if index else 0
    keys = [(part.measures[index - 1].key, part.measures[index].key) for part in score.parts if index]
    key_signs = max((max(abs(old), abs(new)) + 1 for old, new in keys if old != new), default=0)
    repeats = bar.repeat_start + bar.repeat_end
    signs = clefs * CLEF + key_signs * ACCIDENTAL + bar.meter_printed * METER + repeats * REPEAT_SIGN
    return max(MIN_BAR, BARLINE + signs + sum(widths.values()))


def _event_width(event: Event) -> Spaces:
    accidentals = min(3, sum(note.accidental for note in event.notes))
    has_second = any(high.pitch.degree - low.pitch.degree == 1 for low, high in pairwise(event.notes))
    flag_sticks_out = event.beam is None and event.stem is not Stem.DOWN and event.value and event.value.flags > 0
    width = HEAD * (2 if has_second else 1) + ACCIDENTAL * accidentals + DOT * (event.value.dots if event.value else 0)
    width += FLAG if flag_sticks_out else 0
    width += ARPEGGIO if Mark.ARPEGGIO in event.marks else 0
    return max([width, *(_text_width(lyric.text) + LETTER / 2 for lyric in event.lyrics)])


def _text_width(text: str) -> Spaces:
    return LETTER * sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
