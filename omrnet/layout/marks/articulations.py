"""The signs that belong to one chord: articulations, ornaments, fermatas, arpeggios, fingerings and breaths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, MeasureStack, PageLayout, System
from omrnet.notation.nearby import XIndex
from omrnet.notation.score import Mark
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MARKS = {
    "articStaccato": Mark.STACCATO,
    "articStaccatissimo": Mark.STACCATISSIMO,
    "articAccent": Mark.ACCENT,
    "articTenuto": Mark.TENUTO,
    "articMarcato": Mark.MARCATO,
    "fermataAbove": Mark.FERMATA,
    "fermataBelow": Mark.FERMATA,
    "stringsDownBow": Mark.DOWN_BOW,
    "stringsUpBow": Mark.UP_BOW,
    "brassMuteOpen": Mark.OPEN,
    "brassMuteClosed": Mark.STOPPED,
    "ornamentTrill": Mark.TRILL,
    "ornamentTurn": Mark.TURN,
    "ornamentTurnInverted": Mark.INVERTED_TURN,
    "ornamentMordent": Mark.MORDENT,
    "ornamentShortTrill": Mark.SHORT_TRILL,
}
# How far across and how far above or below its chord a sign may stand.
CLOSE: tuple[Spaces, Spaces] = (0.7, 3.2)
FAR: tuple[Spaces, Spaces] = (1.5, 7.0)
BETWEEN_NOTES: tuple[Spaces, Spaces] = (4.0, 7.0)  # a turn is often played after its note, and printed so
MAX_ARPEGGIO_GAP: Spaces = 4.5  # accidentals come between
LONG_SLACK = 0.12  # of its height, by which the detector sees an arpeggio too short
FINGER_REACH = (1.0, 5.0)  # staff spaces, likewise: fingerings stack up over a chord
HEAD_WIDTH: Spaces = 1.3  # a sign may be centred on a stem or a displaced head
ORNAMENT_BELOW = 3.0  # the cost of an ornament or a bowing under its note, which is rare
ACROSS_WEIGHT = 1.5  # a sign is centred on its note
UP_WEIGHT = 0.7  # and may stand well off
HEAD_WEIGHT = 0.3  # but rather by the head than by the stem
SAME_COLUMN: Spaces = 1.5  # the voices of one arpeggio
BREATH_HEIGHTS: tuple[Spaces, Spaces] = (-1.0, 3.5)  # above the top line; further up, a comma is another staff's
_REACH = {Mark.STACCATO: CLOSE, Mark.TENUTO: CLOSE, Mark.TURN: BETWEEN_NOTES, Mark.INVERTED_TURN: BETWEEN_NOTES}
_BREATHS = {"breathMarkComma": Mark.BREATH, "caesura": Mark.CAESURA}
_OF_NOTES = (Family.HEAD, Family.STEM)


def with_marks(layout: PageLayout, signs: Sequence[Symbol], sure: Thresholds) -> PageLayout:
    row, changed = XIndex(layout.chords, lambda chord: chord.x), dict[Chord, Chord]()
    believed = [sign for sign in signs if sign.family not in _OF_NOTES and _chance_of_its_kind(sign) >= sure.mark]
    fermatas = [sign for sign in believed if MARKS.get(sign.name) is Mark.FERMATA]
    pauses = {stack: sign for sign in fermatas for system in layout.systems for stack in _closed_under(system, sign)}
    layout = layout.with_systems(
        lambda s: s.with_stacks({each: replace(each, fermata=pauses[each]) for each in pauses})
    )
    for sign in (sign for sign in believed if sign not in pauses.values()):
        for chord, mark in _owners(layout, row, sign):
            own = changed.get(chord, chord)
            if sign.family is Family.FINGERING:
                changed[chord] = replace(own, fingerings=(*own.fingerings, sign))
            elif sign.family is Family.STRING:
                changed[chord] = replace(own, string_numbers=(*own.string_numbers, sign))
            elif mark and mark not in dict(own.marks):
                changed[chord] = replace(own, marks=(*own.marks, (mark, sign)))
    return layout.with_chords(changed)


def _closed_under(system: System, fermata: Symbol) -> list[MeasureStack]:
    """The bar whose closing line a fermata stands over or under, if any."""
    way = 1 if fermata.name == "fermataAbove" else -1
    if not any(0 < way * (line.staff.middle - fermata.y) < FAR[1] for line in system.lines):
        return []
    return [
        each
        for each in system.stacks
        if each.closing and each.closing.left - CLOSE[0] < fermata.x < each.closing.right + CLOSE[0]
    ]


def _owners(layout: PageLayout, row: XIndex[Chord], sign: Symbol) -> list[tuple[Chord, Mark | None]]:
    if sign.name == "arpeggiato":
        return [(chord, Mark.ARPEGGIO) for chord in _arpeggiated(row, sign)]
    if sign.name in _BREATHS:  # it stands over the staff, after the note that it follows
        under = (line for line in layout.lines if BREATH_HEIGHTS[0] < line.staff.top - sign.y < BREATH_HEIGHTS[1])
        before = ([chord for chord in line.chords if chord.x < sign.x and not chord.repeat] for line in under)
        return [(chords[-1], _BREATHS[sign.name]) for chords in before if chords]
    mark = MARKS.get(sign.name)
    reach = _REACH.get(mark, FAR) if mark else {Family.FINGERING: FINGER_REACH, Family.STRING: FAR}.get(sign.family)
    if reach is None:
        return []
    return [(chord, mark)] if (chord := _owner(row, sign, reach, rests=mark is Mark.FERMATA)) else []


def _chance_of_its_kind(sign: Symbol) -> float:
    """A ring makes a string's number certain, even if its digit is not."""
    return sign.chance_of_family if sign.family is Family.STRING else sign.confidence


def _owner(row: XIndex[Chord], sign: Symbol, reach: tuple[Spaces, Spaces], rests: bool) -> Chord | None:
    offers, is_usually_above = [], sign.family is Family.ORNAMENT or sign.name.startswith("strings")
    for chord in row.between(sign.x - reach[0] - HEAD_WIDTH, sign.x + min(reach[0], FAR[0]) + HEAD_WIDTH):
        body, (tip_x, tip_y) = chord.body, chord.tip
        across = min(abs(sign.x - x) for x in (body.x, chord.x, tip_x))
        to_head = max(0, body.top - sign.y, sign.y - body.bottom)
        up_down = max(0, min(body.top, tip_y) - sign.y, sign.y - max(body.bottom, tip_y))
        # Most signs keep out of the staff, however far its edge is from the note.
        beyond_staff = min(up_down, chord.staff.distance_to(sign.y) + 1)
        facing = sign.name != ("fermataAbove" if sign.y > body.y else "fermataBelow")
        if across <= reach[0] and beyond_staff <= reach[1] and (chord.heads or rests) and facing:
            below = ORNAMENT_BELOW * (is_usually_above and sign.y > body.y)
            offers.append((ACROSS_WEIGHT * across + UP_WEIGHT * up_down + HEAD_WEIGHT * to_head + below, chord))
    return min(offers, key=lambda offer: offer[0])[1] if offers else None


def _arpeggiated(row: XIndex[Chord], sign: Symbol) -> list[Chord]:
    near = row.between(sign.x, sign.x + MAX_ARPEGGIO_GAP)
    reach = sign.box.grown(LONG_SLACK * max(sign.box.height, MAX_ARPEGGIO_GAP))
    crossed = [chord for chord in near if any(reach.top < head.sign.y < reach.bottom for head in chord.heads)]
    return [chord for chord in crossed if chord.x - crossed[0].x < SAME_COLUMN]
