"""Whole scores through music21: MEI and kern truths, and musicdiff's OMR-NED."""

from __future__ import annotations

import contextlib
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

import converter21
import music21
from lxml import etree
from musicdiff import DetailLevel
from musicdiff.annotation import AnnScore
from musicdiff.comparison import Comparison
from musicdiff.visualization import Visualization

from omrnet.errors import DatasetError
from omrnet.evaluation.notes import Printed, StaffBar
from omrnet.export.musicxml.elements import Element
from omrnet.notation.pitch import LETTERS, Pitch

M21Score: TypeAlias = Any

converter21.register()


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """These libraries print a line for each element that they pass over."""
    with (
        warnings.catch_warnings(action="ignore"),
        contextlib.redirect_stderr(io.StringIO()),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        yield


def parse_score(content: str | Element, notation: str, file: Path) -> M21Score:
    text = (
        re.sub(r"^<\?xml[^>]*\?>", "", content)
        if isinstance(content, str)
        else etree.tostring(content, encoding="unicode")
    )
    text = re.sub(r'meiversion="[6-9][^"]*"', 'meiversion="5.0"', text)  # converter21 refuses what it can read
    try:
        with _quietly():
            score = music21.converter.parseData(text, format=notation)
        return score.scores[0] if isinstance(score, music21.stream.Opus) else score
    except Exception as error:  # the parsers raise errors of many unrelated classes
        raise DatasetError(f"{file}: not readable as {notation}: {' '.join(str(error).split())[:200]}") from error


def staff_bars_of(score: M21Score) -> list[StaffBar]:
    shifts = {
        id(note): line.interval().semitones // 12
        for line in score[music21.spanner.Ottava]
        if line.transposing
        for note in line
    }
    bars = []
    for measure in (measure for part in score.parts for measure in part[music21.stream.Measure]):
        notes = []
        for chord in measure.flatten().notes:
            takes_time = not chord.duration.isGrace
            value = chord.duration.type + "." * chord.duration.dots if takes_time else "grace"
            for pitch in () if chord.style.hideObjectOnPrint else chord.pitches:
                degree = LETTERS.index(pitch.step) + 7 * (pitch.implicitOctave + shifts.get(id(chord), 0))
                notes.append(Printed(Fraction(chord.offset), takes_time, Pitch(degree, round(pitch.alter)), value))
        bars += [tuple(sorted(notes))] * bool(notes)
    return bars


@dataclass(frozen=True)
class SymbolEdits:
    """OMR-NED is ``edits`` over ``symbols``, the count in both scores together."""

    edits: int
    symbols: int
    by_kind: dict[str, int]


def symbol_edits(truth: M21Score, read: M21Score | None) -> SymbolEdits:
    """At musicdiff's default detail. With nothing read, every symbol is an edit."""
    with _quietly():
        true = AnnScore(truth, DetailLevel.Default)
        if read is None:
            return SymbolEdits(true.notation_size(), true.notation_size(), {"page not read": true.notation_size()})
        found = AnnScore(read, DetailLevel.Default)
        operations, edits = Comparison.annotated_scores_diff(found, true)
        kinds = Visualization.get_edit_distances_dict(operations, 0, DetailLevel.Default)
    named = {kind.removesuffix(" OMR-ED"): count for kind, count in kinds.items() if count}
    return SymbolEdits(edits, true.notation_size() + found.notation_size(), named)
