"""Doubts about single signs: those that are unclear, and those that found no place."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

from omrnet.decode.confidence.findings import HARD_TO_READ, Finding
from omrnet.decode.rhythm.model import Timed
from omrnet.notation.calibration import Cause, Thresholds
from omrnet.notation.duration import HALF
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import head_kind
from omrnet.notation.layout import Chord, Head, MeasureStack, SystemStaff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

ON_ITS_STEP = 0.2  # of a step, by which a head may miss its line or space with no harm
NEAR_STAFF: Spaces = 1.0  # further out, an accidental belongs to an ornament or a chord symbol
NEAR_HEAD: Spaces = 3.0  # unless a head follows so closely
SIGN_SIZE: Spaces = 1.0  # unread ink as large as a head is always told
_UNCLEAR = {
    Family.HEAD: Cause.UNCLEAR_HEAD,
    Family.FRET: Cause.UNCLEAR_HEAD,
    Family.STEM: Cause.UNCLEAR_STEM,
    Family.DOT: Cause.UNCLEAR_DOT,
    Family.ACCIDENTAL: Cause.UNCLEAR_ACCIDENTAL,
    Family.CLEF: Cause.UNCLEAR_CLEF,
}


def unclear(sign: Symbol, chance: float, sure: Thresholds) -> Finding:
    """``chance`` is that of its being right in what matters."""
    words = f"an unclear {sign.family}" if sign.confidence < sure.clear_sign else HARD_TO_READ
    return Finding(_UNCLEAR.get(sign.family, Cause.UNCLEAR_REST), words, max(0, 1 - chance), sign)


def chord_findings(own: Sequence[Timed], sure: Thresholds) -> Iterator[Finding]:
    heads = {head: None for timed in own for head in timed.chord.heads}
    for head in heads:
        yield from _head_findings(head, sure)
    if graces := [timed.chord for timed in own if timed.duration and timed.duration.grace and not timed.chord.settled]:
        yield Finding(Cause.GRACE, "a small note was read as a grace note", sign=graces[0].bodies[0])
    for timed in own:
        chord = timed.chord
        if chord.settled:
            continue
        yield from (unclear(sign, sign.confidence, sure) for sign in (*chord.dots, chord.rest) if sign)
        if chord.stem:
            chance = max(chord.beam_odds.values()) if chord.beam_odds else chord.stem.confidence
            yield unclear(chord.stem, chance, sure)
        if _lacks_its_stem(timed):
            yield Finding(Cause.STEMLESS, "a note has no stem", sign=chord.bodies[0])
        if chord.doubtful_dot and chord.heads:
            yield Finding(Cause.SPECK, "a speck may be a dot", sign=chord.bodies[0])


def _lacks_its_stem(timed: Timed) -> bool:
    chord, value = timed.chord, timed.duration.value if timed.duration else None
    needs_one = bool(chord.heads) and not (chord.marks_beat or chord.untimed) and bool(value and value.flags >= HALF)
    return needs_one and chord.direction is None


def _head_findings(head: Head, sure: Thresholds) -> Iterator[Finding]:
    sign, between = head.sign, "a note stands between a line and a space"
    sizes = (
        chance for name, chance in sign.odds.items() if (kind := head_kind(name)) and kind.flags == head.kind.flags
    )
    yield unclear(sign, max(sign.confidence, sum(sizes)), sure)
    if head.accidental:
        yield unclear(head.accidental, head.accidental.confidence, sure)
    if head.shared:
        yield Finding(Cause.SHARED_HEAD, "two voices share a head", sign=sign)
    if head.unclear and head.staff.distance_to(sign.y) > NEAR_STAFF / 2:
        yield Finding(Cause.OFF_LEDGER, "a note's ledger lines are unclear", sign=sign)
    elif head.unclear:
        off = abs(head.staff.step_at(sign.y) - head.step)
        yield Finding(Cause.OFF_STEP, between, min(1, max(0, off - ON_ITS_STEP) / (0.5 - ON_ITS_STEP)) ** 2, sign)


def stray_findings(line: SystemStaff, stack: MeasureStack, used: Container[Symbol]) -> Iterator[Finding]:
    """``used`` holds the accidentals that found a place."""
    chords = line.chords_in(stack)
    dots = {dot for chord in (*chords, *line.cues) for dot in chord.dots}
    for sign in (sign for sign in line.signs if stack.holds(sign.x)):
        if sign.family is Family.ACCIDENTAL and sign not in used and _may_be_a_notes(sign, line, chords):
            yield Finding(Cause.STRAY_ACCIDENTAL, "an accidental has no note", sign.confidence**2, sign)
        elif sign.name == "augmentationDot" and sign not in dots and line.staff.distance_to(sign.y) < NEAR_HEAD:
            yield Finding(Cause.STRAY_DOT, "a dot has no note", sign.confidence**2, sign)
    if any(chord.settled for chord in chords):
        return  # a person has been here, and what they left is dirt
    for sign in (sign for sign in line.unexplained if stack.holds(sign.x)):
        if sign.family in (Family.HEAD, Family.STEM):
            yield Finding(Cause.STRAY_NOTE, f"a {sign.family} belongs to no note", sign.confidence**2, sign)
        elif (chords and sign.x > chords[0].body.left - NEAR_HEAD) or stack.opening:
            size = max(sign.box.width, sign.box.height)
            yield Finding(Cause.STRAY_INK, "some ink was not read", min(1, size), certain=size >= SIGN_SIZE)


def _may_be_a_notes(accidental: Symbol, line: SystemStaff, chords: Sequence[Chord]) -> bool:
    ahead = (head.sign for chord in chords for head in chord.heads if 0 < head.sign.x - accidental.x < NEAR_HEAD)
    before_a_head = any(abs(head.y - accidental.y) < NEAR_STAFF * 1.5 for head in ahead)
    is_among_notes = bool(chords) and chords[0].x < accidental.x < chords[-1].x
    return before_a_head or (is_among_notes and line.staff.distance_to(accidental.y) < NEAR_STAFF)
