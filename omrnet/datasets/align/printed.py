"""A laid-out page, as the heads and rests that the reader saw in each bar of each staff."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from omrnet.datasets.align.written import Written
from omrnet.decode.parts.ensemble import find_ensemble
from omrnet.decode.pitch.octave_lines import with_octave_lines
from omrnet.decode.signatures.clef_checks import checked_clefs
from omrnet.decode.signatures.clefs import read_clefs
from omrnet.notation.duration import Value
from omrnet.notation.layout import Chord, Head, MeasureStack, System, SystemStaff
from omrnet.notation.symbol import Symbol


@dataclass(frozen=True, eq=False)
class Seen:
    """One head of a chord or, with no ``head``, a rest. ``degree`` is the white key that it was read as."""

    chord: Chord
    head: Head | None = None
    degree: int | None = None

    @property
    def sign(self) -> Symbol:
        return self.head.sign if self.head else self.chord.bodies[0]

    @property
    def value(self) -> Value | None:
        return next((duration.value for duration in self.chord.durations if duration.value), None)


class By(Enum):
    """What makes two notes the same. Their place on the staff still holds where a clef or an octave line was misread,
    and their pitch where the score has other clefs than the page.
    """

    PLACE = auto()
    PITCH = auto()

    def height(self, note: Seen | Written) -> int | None:
        """A rest has none."""
        if isinstance(note, Written):
            return None if note.pitch is None else note.step if self is By.PLACE else note.pitch.degree
        return None if note.head is None else note.head.step if self is By.PLACE else note.degree or 0


@dataclass(frozen=True)
class PrintedBar:
    """One staff of one bar; or of two, if what parts them is no bar line. ``chords`` go from left to right."""

    line: SystemStaff
    stacks: tuple[MeasureStack, ...]
    chords: tuple[tuple[Seen, ...], ...]

    @property
    def notes(self) -> list[Seen]:
        return [note for chord in self.chords for note in chord]

    def __add__(self, other: PrintedBar) -> PrintedBar:
        return PrintedBar(self.line, self.stacks + other.stacks, self.chords + other.chords)


def printed_bars(systems: Sequence[System]) -> list[list[list[PrintedBar]]]:
    """By system, then by bar, then by staff. Only the clefs are decoded: a badly read page's rhythm takes seconds."""
    ensemble = find_ensemble(systems)
    systems = with_octave_lines(systems, ensemble)
    clefs = checked_clefs(systems, ensemble, read_clefs(systems, ensemble)[0])

    def seen(chord: Chord, line: SystemStaff) -> tuple[Seen, ...]:
        lift = 7 * line.octaves_at(chord.x)
        clef, heads = clefs[line].at(chord.x), sorted(chord.heads, key=lambda head: head.step)
        return tuple(Seen(chord, head, clef.degree_at(head.step) + lift) for head in heads) or (Seen(chord),)

    def bar_of(line: SystemStaff, stack: MeasureStack) -> PrintedBar:
        return PrintedBar(line, (stack,), tuple(seen(chord, line) for chord in line.chords if stack.holds(chord.x)))

    return [[[bar_of(line, stack) for line in system.lines] for stack in system.stacks] for system in systems]
