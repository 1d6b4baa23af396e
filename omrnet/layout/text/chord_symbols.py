"""Which of the words that spell chords are chord symbols, and over which note each stands."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import UNTIMED, Placed, System, SystemStaff
from omrnet.notation.score import Direction, DirectionKind
from omrnet.notation.text import TextRow, Word

MAX_RISE: Spaces = 12.0  # of a symbol's baseline over its staff, with a diagram between
USUAL_RISE: Spaces = 6.0  # a higher one needs company
MAX_DROP: Spaces = 6.0  # under a staff that has none below it
OVERHANG: Spaces = 1.5  # beyond the ends of the staff
SAME_RISE: Spaces = 0.4
SAME_SIZE = 1.25  # the ratio of two heights in one font
EXACT_SIZE = 1.12  # the same, for a chord that stands among words
SURE_CHORD, LIKELY_CHORD = 0.8, 0.55
ON_NOTE: Spaces = 0.9  # between where a symbol is and where its note would have it
ROOT_MIDDLE: Spaces = 0.7  # from a symbol's left edge
AT_BARLINE: Spaces = 3.5  # a rehearsal letter is so near one, or before the line's first note
SAME_MARK: Spaces = 1.5  # across, for one mark that is repeated over several staves


@dataclass(frozen=True, eq=False)
class _Candidate:
    row: TextRow
    system: System
    line: SystemStaff

    @property
    def word(self) -> Word:
        return self.row.words[0]

    @property
    def rise(self) -> Spaces:
        return self.line.staff.top - self.row.baseline

    def is_level_with(self, other: _Candidate) -> bool:
        """Chord symbols keep one size, and one height over their staves."""
        return other is not self and abs(self.rise - other.rise) < SAME_RISE and self.has_size(other.row.size)

    def has_size(self, size: Spaces, ratio: float = SAME_SIZE) -> bool:
        return 1 / ratio < self.row.size / size < ratio


def find_chord_symbols(systems: Sequence[System], rows: Sequence[TextRow]) -> Iterator[tuple[SystemStaff, Placed, Box]]:
    candidates = [each for row in rows if not row.words[0].framed and (each := _candidate(systems, row))]
    for chord in _chords(candidates):
        word = chord.word
        direction = Direction(DirectionKind.CHORD, UNTIMED, text=word.text, unsure=word.unsure)
        yield chord.line, Placed(direction, _place(chord.system, word.box), word.box.y), word.box


def _candidate(systems: Sequence[System], row: TextRow) -> _Candidate | None:
    box = row.words[0].box
    lines = [(s, line) for s in systems for line in s.lines if line.staff.left - OVERHANG < box.left < line.staff.right]
    under = [(s, line) for s, line in lines if 0 < line.staff.top - (row.baseline - row.size / 2) < MAX_RISE + 1]
    over = [(s, line) for s, line in lines if 0 < box.y - line.staff.bottom < MAX_DROP]
    is_on_staff = any(not line.staff.distance_to(box.y) for _, line in lines)
    owners = [] if is_on_staff else under[:1] or over[-1:]
    return _Candidate(row, *owners[0]) if owners else None


def _chords(candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """The sure ones show whether the page has chords at all, and in what size."""
    free = [each for each in candidates if not each.word.in_prose]
    sure = [each for each in free if each.word.confidence >= SURE_CHORD]
    spelled_out = [each for each in sure if len(each.word.text) > 1]
    letters = [each for each in sure if 0 < each.rise < USUAL_RISE or any(map(each.is_level_with, sure))]
    is_stray = len(sure) == 1 and not 0 < sure[0].rise < USUAL_RISE
    if is_stray or not (spelled_out or (letters and not _are_rehearsal_letters(letters))):
        return []
    size = median(each.row.size for each in spelled_out or letters)
    chords = [each for each in sure if each in spelled_out or (each in letters and each.has_size(size))]

    def keeps_company(each: _Candidate) -> bool:
        """The word "Verse" may stand hard by a chord, but "A" before a word is a word."""
        is_likely = each.word.confidence >= LIKELY_CHORD and each in free and 0 < each.rise < USUAL_RISE
        is_word = each.word.in_prose and (each.word.text == "A" or not each.has_size(size, EXACT_SIZE))
        return not is_word and (any(map(each.is_level_with, chords)) or (is_likely and each.has_size(size)))

    return chords + [each for each in candidates if each not in chords and keeps_company(each)]


def _are_rehearsal_letters(letters: Sequence[_Candidate]) -> bool:
    """Those follow the alphabet, each at the start of a bar."""
    systems = list(dict.fromkeys(each.system for each in letters))
    ordered = sorted(letters, key=lambda each: (systems.index(each.system), each.word.box.x))

    def follows(before: _Candidate, after: _Candidate) -> bool:
        is_repeated = before.system is after.system and abs(before.word.box.x - after.word.box.x) < SAME_MARK
        return is_repeated or before.word.text < after.word.text <= chr(ord(before.word.text) + 2)  # one may be lost

    at_bars = all(is_at_bar_start(each.system, each.word.box) for each in letters)
    return at_bars and all(follows(*pair) for pair in pairwise(ordered))


def is_at_bar_start(system: System, box: Box) -> bool:
    first = min((chord.x for line in system.lines for chord in line.chords), default=system.stacks[0].right)
    return box.left < first or any(abs(box.x - stack.right) < AT_BARLINE + box.width / 2 for stack in system.stacks)


def _place(system: System, box: Box) -> Spaces:
    """A symbol begins over its note, or is centred over it."""
    bodies = [chord.body for line in system.lines for chord in line.chords]
    offers = [(min(abs(box.left - body.left), abs(box.x - body.x) + ON_NOTE / 2), body.x) for body in bodies]
    offset, x = min(offers, default=(ON_NOTE, 0))
    return x if offset < ON_NOTE else box.left + ROOT_MIDDLE
