"""Which note of the score each head and rest of one bar is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from omrnet.datasets.align.bars import BarPair
from omrnet.datasets.align.printed import By, Seen
from omrnet.datasets.align.written import Column, Written
from omrnet.notation.geometry import Spaces

MOST_VOICES = 3  # whose chords stand in one column
COLUMN_WIDTH: Spaces = 2.2  # voices step aside for each other


@dataclass(frozen=True)
class NotePair:
    """A pair is ``firm`` if the columns on both sides of it are paired too, so that it cannot have slipped by one."""

    seen: Seen
    written: Written
    firm: bool = False

    @property
    def has_same_flags(self) -> bool:
        ours, theirs = self.seen.value, self.written.value
        return bool(ours and theirs and ours.flags == theirs.flags)

    @property
    def gain(self) -> float:
        """The same height counts most, then the same value. Of two readings of one sign, the surer is taken."""
        return 2 + self.has_same_flags + self.seen.sign.confidence / 10


@dataclass(frozen=True)
class Match:
    bars: BarPair
    notes: tuple[NotePair, ...]
    by: By

    @property
    def size(self) -> float:
        return (len(self.bars.printed.notes) + len(self.bars.written.notes)) / 2

    @property
    def is_complete(self) -> bool:
        """Whether every note and rest of the score was found."""
        return len(self.notes) == len(self.bars.written.notes)


def match_notes(bars: BarPair) -> Match:
    matches = (Match(bars, _pairs(bars.printed.chords, bars.written.columns, by), by) for by in By)
    return max(matches, key=lambda match: len(match.notes))


def _pairs(chords: Sequence[tuple[Seen, ...]], columns: Sequence[Column], by: By) -> tuple[NotePair, ...]:
    """Both sides keep their order. A column takes one chord, or those of several voices that stand together."""
    Step = tuple[range, int, list[NotePair]]  # some chords, their column, and the notes that they share
    nothing: tuple[float, tuple[Step, ...]] = 0, ()
    best = [[nothing] * (len(columns) + 1) for _ in range(len(chords) + 1)]
    for stop in range(1, len(chords) + 1):
        starts = range(stop - 1, max(0, stop - MOST_VOICES) - 1, -1)
        groups = {
            start: [note for chord in chords[start:stop] for note in chord]
            for start in starts
            if chords[stop - 1][0].chord.x - chords[start][0].chord.x < COLUMN_WIDTH
        }
        for index, column in enumerate(columns):
            durations = [best[stop - 1][index + 1], best[stop][index]]
            for start, notes in groups.items():
                if shared := _shared(notes, column, by):
                    gain, steps = best[start][index]
                    gain += sum(pair.gain for pair in shared)
                    durations.append((gain, (*steps, (range(start, stop), index, shared))))
            best[stop][index + 1] = max(durations, key=lambda duration: duration[0])
    steps = best[-1][-1][1]
    paired_chords = {-1, len(chords), *(index for span, _, _ in steps for index in span)}
    paired_columns = {-1, len(columns), *(index for _, index, _ in steps)}
    return tuple(
        replace(pair, firm={span.start - 1, span.stop} <= paired_chords and {index - 1, index + 1} <= paired_columns)
        for span, index, shared in steps
        for pair in shared
    )


def _shared(notes: Sequence[Seen], column: Column, by: By) -> list[NotePair]:
    """Of two voices in unison, each takes the note with its stem's direction, or else with its value."""
    fitting = [NotePair(seen, note) for seen in notes for note in column if by.height(seen) == by.height(note)]
    fitting.sort(key=lambda pair: (pair.seen.chord.direction != pair.written.stem, not pair.has_same_flags))
    pairs: list[NotePair] = []
    for pair in fitting:
        if all(pair.seen is not taken.seen and pair.written is not taken.written for taken in pairs):
            pairs.append(pair)
    return pairs
