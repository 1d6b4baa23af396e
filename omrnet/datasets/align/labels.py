"""What one bar of the score says about the symbols that were read in it. Lengths are in staff spaces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from omrnet.datasets.align.notes import Match, NotePair
from omrnet.datasets.align.printed import By
from omrnet.datasets.align.written import Written
from omrnet.layout.notes.durations import RESTS
from omrnet.notation.duration import WHOLE, Value
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import HeadShape, head_name
from omrnet.notation.layout import Chord, Head, of_family
from omrnet.notation.pitch import Clef, ClefSign
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import ALTERATIONS, VOCABULARY, Family, family_of

DOT = "augmentationDot"
_SHOWN_FAMILIES = (Family.HEAD, Family.STEM, Family.ACCIDENTAL, Family.CLEF, Family.BARLINE)
SHOWN = tuple(name for name in VOCABULARY if family_of(name) in _SHOWN_FAMILIES or name in (DOT, *RESTS))
"""The classes that a score vouches for. Editions differ in slurs, dynamics and the rest, so a set lacks those."""

STEM_REACH: Spaces = 4.5  # from a head, in which a lost stem may be
ACCIDENTAL_REACH: Spaces = 3.5
DOT_REACH: Spaces = 2.5
MARGIN: Spaces = 1.0  # around a bar's staff and symbols, which is known to be empty
_REST_NAMES = {flags: name for name, flags in RESTS.items()}
_ACCIDENTAL_NAMES = {alter: name for name, alter in ALTERATIONS.items()}


@dataclass
class Verdict:
    """``names`` has the right class of each sign that the score shows.

    In ``known`` no other symbol of the ``SHOWN`` classes is printed, except perhaps in the ``gaps``.
    """

    names: dict[Symbol, str] = field(default_factory=dict)
    known: Box | None = None
    gaps: list[Box] = field(default_factory=list)

    def name(self, sign: Symbol, name: str | None, firm: bool) -> None:
        """It takes a firm pairing to overrule the detector."""
        if name in SHOWN and (firm or name == sign.name):
            self.names[sign] = name


def judge(match: Match) -> Verdict:
    verdict = Verdict()
    by_chord: dict[Chord, list[NotePair]] = defaultdict(list)
    by_head: dict[Symbol, list[NotePair]] = defaultdict(list)
    for pair in match.notes:
        by_chord[pair.seen.chord].append(pair)
        if pair.seen.head:
            by_head[pair.seen.head.sign].append(pair)
    for chord, pairs in by_chord.items():
        (_judge_rest if chord.rest else _judge_stem)(verdict, chord, pairs)
    for pairs in by_head.values():
        _judge_head(verdict, pairs)
    if match.is_complete and match.notes and not match.bars.lost_barline:
        verdict.known = _known_area(match, verdict)
        _judge_barline(verdict, match)
    if list(match.bars.printed.line.chords[:1]) == list(by_chord)[:1] and match.by is By.PLACE and match.notes:
        _judge_signature(verdict, match)
    return verdict


def _judge_rest(verdict: Verdict, chord: Chord, pairs: Sequence[NotePair]) -> None:
    value, firm = pairs[0].written.value, pairs[0].firm
    if chord.rest and value:
        verdict.name(chord.rest, _REST_NAMES.get(value.flags), firm)
    _judge_dots(verdict, chord.body, chord.rest_dots, value, firm)


def _judge_stem(verdict: Verdict, chord: Chord, pairs: Sequence[NotePair]) -> None:
    """Heads of two voices that were read as one chord do not agree on the stem."""
    values = {pair.written.value.flags if pair.written.value else None for pair in pairs}
    directions = {pair.written.stem for pair in pairs}
    flags = values.pop() if len(values) == len(directions) == 1 else None
    if flags is not None and flags <= WHOLE:
        return
    if chord.stem and flags is not None:
        verdict.name(chord.stem, f"stem{max(0, flags)}", pairs[0].firm)
    if chord.stem not in verdict.names:
        verdict.gaps.append(chord.body.at_least(chord.body.width + 2 * MARGIN, chord.body.height + 2 * STEM_REACH))


def _judge_head(verdict: Verdict, pairs: Sequence[NotePair]) -> None:
    """A head that two voices share has the shape and the dots of either."""
    head, firm = pairs[0].seen.head, all(pair.firm for pair in pairs)
    assert head
    names = {_head_class(head, pair.written) for pair in pairs}
    verdict.name(head.sign, head.sign.name if head.sign.name in names or len(names) > 1 else names.pop(), firm)
    longest = max((pair.written.value for pair in pairs), key=lambda value: value.dots if value else 0)
    _judge_dots(verdict, head.sign.box, head.dots, longest, firm)

    is_due, pitch = any(pair.written.accidental for pair in pairs), pairs[0].written.pitch
    if head.accidental and pitch:  # one that is not due may be a reminder, if it says the right thing
        verdict.name(head.accidental, _ACCIDENTAL_NAMES.get(pitch.alter), firm and is_due)
    if is_due and head.accidental not in verdict.names:
        box = head.sign.box
        verdict.gaps.append(Box(box.left - ACCIDENTAL_REACH, box.top - 2 * MARGIN, box.left, box.bottom + MARGIN))


def _head_class(head: Head, note: Written) -> str | None:
    """Scores often leave out that a note is printed in a shape, so there they overrule only a detector in doubt."""
    if note.value is None or note.shape not in tuple(HeadShape):
        return None
    shape = HeadShape(note.shape)
    name = head_name(note.value.flags, shape, note.small)
    is_plainer = shape is HeadShape.NORMAL and head.kind.shape is not shape
    return None if is_plainer and name not in head.sign.odds else name


def _judge_dots(verdict: Verdict, body: Box, dots: Sequence[Symbol], value: Value | None, firm: bool) -> None:
    if value and len(dots) == value.dots:
        for dot in dots:
            verdict.name(dot, DOT, firm)
    else:
        verdict.gaps.append(Box(body.right, body.top - MARGIN, body.right + DOT_REACH, body.bottom + MARGIN))


def _judge_barline(verdict: Verdict, match: Match) -> None:
    """The score says that a bar ends here. Of which kind its line is, the detector is believed."""
    line, closing = match.bars.printed.line, match.bars.printed.stacks[-1].closing
    for sign in of_family(line.signs, Family.BARLINE) if closing else ():
        if closing and closing.left <= sign.x <= closing.right and not line.staff.distance_to(sign.y):
            verdict.name(sign, sign.name, firm=False)


def _judge_signature(verdict: Verdict, match: Match) -> None:
    """The clef and the key at the start of a line."""
    line, written = match.bars.printed.line, match.bars.written
    first = line.chords[0]
    own = {head.accidental for head in first.heads} & verdict.names.keys()
    signs = [sign for sign in line.signs if sign.x < first.x and line.staff.distance_to(sign.y) <= MARGIN]
    clefs, key = of_family(signs, Family.CLEF), [s for s in of_family(signs, Family.ACCIDENTAL) if s not in own]
    if len(clefs) == 1 and _is_on_its_line(clefs[0], written.clef, line.staff):
        name = f"{written.clef.sign.lower()}Clef" + {0: "", -1: "8vb", 1: "8va"}.get(written.clef.octave, "?")
        verdict.name(clefs[0], name, firm=not clefs[0].name.startswith(name[0]))  # scores are careless of the 8
    for sign in key if len(key) == abs(written.key) else ():
        verdict.name(sign, _ACCIDENTAL_NAMES[1 if written.key > 0 else -1], firm=True)


def _is_on_its_line(sign: Symbol, clef: Clef, staff: Staff) -> bool:
    """A C clef is read by where the middle of its box is, so a box that misses the line must not be taught."""
    return clef.sign is not ClefSign.C or round(staff.step_at(sign.y) / 2) + 3 == clef.line


def _known_area(match: Match, verdict: Verdict) -> Box | None:
    """From the first note to the bar line. What stands before it, the score does not tell: a key may be restated."""
    printed = match.bars.printed
    staff, first, last = printed.line.staff, printed.stacks[0], printed.stacks[-1]
    left = min(pair.seen.chord.body.left for pair in match.notes)
    clefs = [sign for sign in of_family(printed.line.signs, Family.CLEF) if max(left, first.left) < sign.x < last.right]
    if match.bars.written.changes_clef and not clefs:
        return None
    right = last.closing.left if last.closing else max(pair.seen.chord.body.right for pair in match.notes)
    box = Box.union([Box(left, staff.top, right, staff.bottom), *(sign.box for sign in verdict.names)])
    return Box(box.left, box.top - MARGIN, right, box.bottom + MARGIN)
