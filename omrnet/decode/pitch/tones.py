"""Pitch: the clef, then the key, then the bar's accidentals, then what a tie brings along.

Drums and frets have a pitch that their kind of staff fixes, and only the ties in common with the rest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from omrnet.decode.rhythm.model import Timed
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.decode.signatures.clefs import Clefs
from omrnet.notation.layout import Head, SystemStaff, arch_alike
from omrnet.notation.pitch import ALTO, PERCUSSION, TAB, Clef, ClefSign, Pitch, key_alteration
from omrnet.notation.score import Mark
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import ALTERATIONS, QUARTER_TONES

DEGREES = range(70)  # C0 to B9: what MusicXML can write
ODD_ACCIDENTAL = 0.1  # the weight of one that changes nothing or a whole tone, and of a double one
_LATER_ACCIDENTALS = {"accidentalNatural", "accidentalDoubleSharp", "accidentalDoubleFlat"}
_STEPS: dict[str, float] = {**ALTERATIONS, **QUARTER_TONES}
_DETACHED, _STRESSED = {Mark.STACCATO, Mark.STACCATISSIMO}, {Mark.TENUTO, Mark.ACCENT, Mark.MARCATO}
_CANCELLING = (("C", -1), ("F", -1), ("E", 1), ("B", 1))


@dataclass(eq=False, slots=True)
class Tone:
    """A head as one chord sounds it. ``line`` counts in the system."""

    head: Head
    line: int
    pitch: Pitch
    accidental: Symbol | None
    tie_start: bool = False
    tie_stop: bool = False
    marks: frozenset[Mark] = frozenset()  # of its chord

    @property
    def signs(self) -> list[Symbol]:
        head = self.head
        return [sign for sign in (head.sign, *head.digits, self.accidental, *head.dots, head.brackets) if sign]


@dataclass
class PitchReader:
    """Reads bar after bar, and remembers the notes that a tie may lead on from."""

    clefs: dict[SystemStaff, Clefs]
    key_signs: set[Symbol]
    _ending: dict[tuple[int, int, int | None], tuple[Tone, Fraction, int]] = field(default_factory=dict)
    _elapsed: Fraction = Fraction(0)

    def read(self, bar: TimedBar, keys: Sequence[int]) -> dict[Timed, list[Tone]]:
        """The tones of each chord. ``keys`` has the key of each track."""
        held: dict[tuple[int, int], float] = {}
        tones: dict[Timed, list[Tone]] = {timed: [] for timed in bar.rhythm.timed}
        heads = [(timed, head) for timed in tones for head in timed.chord.heads]
        # Of two heads at one moment, the one with an accidental speaks first, and for both.
        for timed, head in sorted(
            heads, key=lambda pair: (pair[0].onset, bool(pair[0].length), not pair[1].accidental, pair[0].chord.x)
        ):
            number = _line_of(head, timed, bar)
            line, track = bar.place.system.lines[number], bar.place.rows[number]
            clef = self.clefs[line].at(head.sign.x)
            if fixed := _fixed_pitch(head, clef):
                tone = Tone(head, number, fixed, None)
            else:
                step = head.step if head.staff == line.staff else round(line.staff.step_at(head.sign.y))
                written = clef.degree_at(step)
                octaves = line.octaves_at(timed.chord.x)
                degree = min(max(written + 7 * octaves, DEGREES[0]), DEGREES[-1])
                accidental = head.accidental if head.accidental not in self.key_signs else None
                alter = held.get((track, written), key_alteration(keys[track], degree))
                if accidental:
                    alter = held[track, written] = self._alteration(accidental, degree, alter)
                tone = Tone(
                    head, number, Pitch.altered(degree, alter), accidental, marks=frozenset(dict(timed.chord.marks))
                )
            if all(other.pitch != tone.pitch for other in tones[timed]):
                tones[timed].append(tone)
                self._tie(tone, timed, bar, track)
        self._elapsed += bar.length
        return tones

    def _alteration(self, accidental: Symbol, degree: int, before: float) -> float:
        """Before the natural came into use, a flat on C or F cancelled a sharp, and a sharp on E or B a flat."""
        alter = _likeliest_alteration(accidental, before)
        return 0 if ("CDEFGAB"[degree % 7], alter) in _CANCELLING and self._is_early_print else alter

    @cached_property
    def _is_early_print(self) -> bool:
        """Much of it in C clefs, which are not just a viola's; and not one of the later accidentals."""
        names = [{sign.name for sign in line.signs} for line in self.clefs]
        c_clefs = {clef for clefs in self.clefs.values() for _, clef in clefs.printed if clef.sign is ClefSign.C}
        is_in_old_clefs = sum("cClef" in own for own in names) > len(names) / 3 and c_clefs != {ALTO}
        return is_in_old_clefs and not any(own & _LATER_ACCIDENTALS for own in names)

    def _tie(self, tone: Tone, timed: Timed, bar: TimedBar, track: int) -> None:
        """A curve from a note to the very next on its line is a tie, and carries the pitch over a bar line."""
        onset, place = self._elapsed + timed.onset, (track, tone.pitch.degree, tone.head.number)
        before, end, system = self._ending.get(place, (None, None, None))
        # At the start of a line the second half of a tie is tiny, and often lost.
        joined = before and (arch_alike(before.head.tie_out, tone.head.tie_in) or system != bar.place.number)
        follows = end == onset or (before and before.head.tied_to is tone.head.sign)
        is_held = before and (tone.accidental is None or tone.pitch == before.pitch)
        if before and joined and follows and is_held and timed.length:
            tone.pitch = before.pitch
            if not _is_struck_again(before, tone):
                before.tie_start = tone.tie_stop = True
        if tone.head.tie_out and (timed.length or tone.head.tied_to):
            self._ending[place] = tone, onset + timed.length, bar.place.number
            later = [chord for chord in bar.place.system.lines[tone.line].chords if chord.x > timed.chord.body.right]
            tone.tie_start = tone.head.hangs and bool(later) and bool(later[0].rest)  # it is left to ring

    def leave_open(self) -> None:
        """After the last bar: its ties lead on to a page that was not given."""
        for tone, end, _ in self._ending.values():
            tone.tie_start = tone.tie_start or (tone.head.hangs and end == self._elapsed)


def _is_struck_again(before: Tone, tone: Tone) -> bool:
    """A curve from a detached note, or between two with the same stress, is a slur."""
    return bool(before.marks & _DETACHED or before.marks & tone.marks & _STRESSED)


def _fixed_pitch(head: Head, clef: Clef) -> Pitch | None:
    """A drum has its printed place, as if its staff's lowest line were a treble clef's. A fret has only its string."""
    if clef.sign is ClefSign.PERCUSSION:
        return Pitch(PERCUSSION.degree_at(-4) + head.staff.lines - 1 + head.step)
    return Pitch(TAB.degree_at(head.step)) if clef.sign is ClefSign.TAB else None


def _likeliest_alteration(accidental: Symbol, before: float) -> float:
    """Most accidentals move their note by a semitone. That settles one whose shape is unclear."""
    odds = {_STEPS[name]: chance for name, chance in accidental.odds.items() if name in _STEPS}

    def weighed(alter: float) -> float:
        is_a_semitone_on, is_double = abs(alter - before) == 1, abs(alter) >= 2
        return odds[alter] * (1 if is_a_semitone_on and not is_double else ODD_ACCIDENTAL)

    return max(odds, key=weighed)


def _line_of(head: Head, timed: Timed, bar: TimedBar) -> int:
    """A chord may reach into another staff, but only of its own part."""
    lines, parts = bar.place.system.lines, bar.place.parts
    return next(
        (i for i, line in enumerate(lines) if line.staff == head.staff and parts[i] == parts[timed.line]), timed.line
    )
