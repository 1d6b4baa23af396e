"""A score, as what it says must be printed in each bar of each staff."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

import music21

from omrnet.datasets.music21_scores import read_score
from omrnet.errors import DatasetError, in_a_line
from omrnet.notation.duration import LONG, WHOLE, Value
from omrnet.notation.pitch import LETTERS, TREBLE, Clef, ClefSign, Pitch, key_alteration
from omrnet.notation.score import Stem
from omrnet.notation.vocabulary import MOST_FLAGS

_FLAGS = {Value(flags).name: flags for flags in range(LONG, MOST_FLAGS + 1)} | {"longa": LONG}
_STEMS = {"up": Stem.UP, "down": Stem.DOWN}


@dataclass(frozen=True, eq=False)
class Written:
    """A note or, with no ``pitch``, a rest. ``step`` counts lines and spaces above the middle line.

    There is no ``value`` where it does not tell what is printed, as in a tremolo.
    """

    value: Value | None
    pitch: Pitch | None = None
    step: int | None = None
    small: bool = False
    accidental: bool = False
    stem: Stem | None = None
    shape: str = "normal"


Column: TypeAlias = tuple[Written, ...]
"""What begins together on one staff, from the bottom up."""


@dataclass(frozen=True)
class WrittenBar:
    """``clef`` and ``key`` are those in force at its start. It ``changes_clef`` within it, or at its end."""

    columns: tuple[Column, ...] = ()
    clef: Clef = TREBLE
    key: int = 0
    changes_clef: bool = False

    @property
    def notes(self) -> list[Written]:
        return [note for column in self.columns for note in column]

    def __add__(self, other: WrittenBar) -> WrittenBar:
        return replace(self, columns=self.columns + other.columns, changes_clef=self.changes_clef or other.changes_clef)


Staves: TypeAlias = list[list[WrittenBar]]
"""The bars of each staff, from the top one down. All have as many."""


def read_written(file: Path) -> Staves:
    score = read_score(file)
    try:
        octave_lines = {id(note): line for line in score[music21.spanner.Ottava] for note in line}
        staves = [_Staff(octave_lines).read(part) for part in score.parts]
    except (music21.Music21Exception, ValueError) as error:
        raise DatasetError(f"{file}: its notes cannot be followed: {in_a_line(error)}") from error
    if not any(note.pitch for staff in staves for bar in staff for note in bar.notes):
        raise DatasetError(f"{file}: the score holds no notes")
    longest = max(map(len, staves))
    return [staff + [WrittenBar()] * (longest - len(staff)) for staff in staves]


@dataclass
class _Staff:
    """Follows the clef and the key through one staff."""

    octave_lines: dict[int, Any]
    clef: Clef = TREBLE
    key: int = 0
    _held: dict[int, int] = field(default_factory=dict)  # the alteration of each degree, until the bar ends

    def read(self, part: Any) -> list[WrittenBar]:
        bars = [self._bar(measure) for measure in part[music21.stream.Measure]]
        following = [*bars[1:], *bars[-1:]]
        return [
            replace(bar, changes_clef=bar.changes_clef or after.clef != bar.clef)
            for bar, after in zip(bars, following, strict=True)
        ]

    def _bar(self, measure: Any) -> WrittenBar:
        clef, key, changes_clef = self.clef, self.key, False
        columns: dict[tuple[Fraction, bool, int], list[Written]] = defaultdict(list)
        self._held.clear()
        for number, item in enumerate(measure.flatten()):
            if isinstance(item, music21.clef.Clef):
                self.clef = _clef(item)
                clef, changes_clef = (clef, True) if item.offset else (self.clef, changes_clef)
            elif isinstance(item, music21.key.KeySignature):
                self.key = item.sharps or 0
                key = key if item.offset else self.key
            elif isinstance(item, music21.note.GeneralNote) and _is_printed(item):
                takes_time = not item.duration.isGrace  # each grace note is a column of its own
                columns[Fraction(item.offset), takes_time, 0 if takes_time else number] += self._notes(item, measure)
        ordered = (sorted(columns[moment], key=lambda note: note.step or 0) for moment in sorted(columns))
        return WrittenBar(tuple(tuple(column) for column in ordered if column), clef, key, changes_clef)

    def _notes(self, item: Any, measure: Any) -> Iterator[Written]:
        if item.isRest:
            fills_bar = item.fullMeasure in (True, "always") or item.quarterLength == measure.barDuration.quarterLength
            yield Written(Value(WHOLE) if fills_bar else _value(item))
            return
        line = self.octave_lines.get(id(item))
        lift = 7 * (line.interval().semitones // 12) if line else 0
        for note in filter(_is_printed, getattr(item, "notes", [item])):
            pitch = note.displayPitch() if isinstance(note, music21.note.Unpitched) else note.pitch
            degree = LETTERS.index(pitch.step) + 7 * pitch.implicitOctave
            place = degree if line and line.transposing else degree - lift
            alter, tied = round(pitch.alter), bool(note.tie and note.tie.type != "start")
            is_needed = not tied and alter != self._held.get(place, key_alteration(self.key, place))
            if not tied:
                self._held[place] = alter
            yield Written(
                _value(item),
                Pitch(place + lift, alter),
                place - self.clef.degree_at(0),
                small=item.duration.isGrace or (note.hasStyleInformation and note.style.noteSize == "cue"),
                accidental=is_needed or bool(pitch.accidental and pitch.accidental.displayStatus),
                stem=_STEMS.get(item.stemDirection),
                shape=note.notehead,
            )


def _is_printed(item: Any) -> bool:
    is_hidden = item.hasStyleInformation and item.style.hideObjectOnPrint
    return not is_hidden and not isinstance(item, music21.harmony.Harmony)


def _clef(clef: Any) -> Clef:
    """Drums are placed as under a treble clef."""
    if clef.sign not in tuple(ClefSign) or not clef.line:
        return TREBLE
    return Clef(ClefSign(clef.sign), clef.line, clef.octaveChange)


def _value(item: Any) -> Value | None:
    shakes = any(isinstance(each, music21.expressions.Tremolo) for each in item.expressions)
    alternates = bool(item.getSpannerSites([music21.expressions.TremoloSpanner]))
    if shakes or alternates or item.duration.type not in _FLAGS:
        return None
    return Value(_FLAGS[item.duration.type], item.duration.dots)
