"""Whole scores through music21: MEI and kern truths, and musicdiff's OMR-NED."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import music21
from musicdiff import DetailLevel
from musicdiff.annotation import AnnScore
from musicdiff.comparison import Comparison
from musicdiff.visualization import Visualization

from omrnet.datasets.music21_scores import M21Score
from omrnet.evaluation.notes import Printed, StaffBar
from omrnet.export.library.parsing import quietly
from omrnet.notation.pitch import LETTERS, Pitch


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
    with quietly():
        true = AnnScore(truth, DetailLevel.Default)
        if read is None:
            return SymbolEdits(true.notation_size(), true.notation_size(), {"page not read": true.notation_size()})
        found = AnnScore(read, DetailLevel.Default)
        operations, edits = Comparison.annotated_scores_diff(found, true)
        kinds = Visualization.get_edit_distances_dict(operations, 0, DetailLevel.Default)
    named = {kind.removesuffix(" OMR-ED"): count for kind, count in kinds.items() if count}
    return SymbolEdits(edits, true.notation_size() + found.notation_size(), named)
