"""Making some notes a tuplet, or a tuplet plain notes."""

from __future__ import annotations

from fractions import Fraction
from itertools import accumulate

from omrnet.corrections.kinds import StatedTuplet
from omrnet.corrections.score.editor import Spot
from omrnet.errors import EditError
from omrnet.notation.duration import Tuplet
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, of_family
from omrnet.notation.vocabulary import Family
from omrnet.review.commands.selection import Selection

FIGURE_REACH: Spaces = 3.5  # above or below its notes
_IN_COMPOUND_TIME = {2: 3, 4: 3, 8: 6}
NO_TUPLET = Tuplet(1, 1)


def add_tuplet(selection: Selection, actual: int, until: int | None) -> None:
    """It takes in as few notes as will fill it, unless ``until`` names the last."""
    spot = selection.spot
    if until is None:
        members = _filled(selection, _run_from(selection, spot), actual)
    else:
        first, last = sorted((spot, selection.spot_of(until)), key=lambda end: selection.chord(end).x)
        run = _run_from(selection, first)
        members = [each for each in run if selection.chord(each).x <= selection.chord(last).x]
        if first[:2] != last[:2]:
            raise EditError("a tuplet stays within its bar")
    if len(members) < 2 or not _fills(sum(_written(selection, each) for each in members), actual):
        raise EditError(f"these notes do not make {actual} equal parts; mend their values first")
    for member in members:  # what is left of a tuplet that it cuts into
        if selection.score.event(member).tuplet:
            _state(selection, _tuplet_of(selection, member), NO_TUPLET)
    normal = _IN_COMPOUND_TIME.get(actual, 2 ** (actual.bit_length() - 1))
    groups = (each.tuplet.group for each in selection.draft.music.corrections if isinstance(each, StatedTuplet))
    _state(selection, members, Tuplet(actual, normal, 1 + max(groups, default=0)))


def remove_tuplet(selection: Selection) -> None:
    if not selection.score.event(selection.spot).tuplet:
        raise EditError("that note is in no tuplet")
    members = _tuplet_of(selection, selection.spot)
    box = Box.union(sign.box for member in members for sign in selection.chord(member).signs)
    around = box.at_least(0, box.height + 2 * FIGURE_REACH)
    figures = [sign for sign in of_family(selection.line.signs, Family.TUPLET) if around.holds(sign.x, sign.y)]
    selection.editor.remove(*(sign.id for sign in figures))
    _state(selection, members, NO_TUPLET)


def _state(selection: Selection, members: list[Spot], tuplet: Tuplet) -> None:
    editor = selection.editor
    for chord in map(selection.chord, members):
        old = [each for body in chord.bodies for each in editor.on_note(body.id, StatedTuplet)]
        editor.state(StatedTuplet(editor.note(chord.bodies[0].id), tuplet), old)


def _tuplet_of(selection: Selection, spot: Spot) -> list[Spot]:
    events, own = selection.score.measure(spot).events, selection.score.event(spot)
    return [
        Spot(spot.part, spot.bar, n) for n, e in enumerate(events) if (e.tuplet, e.voice) == (own.tuplet, own.voice)
    ]


def _run_from(selection: Selection, spot: Spot) -> list[Spot]:
    """One note of each column, to the end of the bar. Without its tuplet, a voice may have been read as two."""
    own, start = selection.score.event(spot), selection.chord(spot)
    columns: dict[Chord, Spot] = {start: spot}
    events = sorted(enumerate(selection.score.measure(spot).events), key=lambda entry: entry[1].voice != own.voice)
    for number, event in events:
        is_near = event.voice == own.voice or (event.staff == own.staff and event.stem in (own.stem, None))
        if is_near and event.value and not (event.grace or event.repeat):
            chord = selection.chord(other := Spot(spot.part, spot.bar, number))
            if chord.x > start.x and all(abs(chord.x - taken.x) > chord.body.width / 2 for taken in columns):
                columns[chord] = other
    return [columns[chord] for chord in sorted(columns, key=lambda chord: chord.x)]


def _filled(selection: Selection, run: list[Spot], actual: int) -> list[Spot]:
    totals = enumerate(accumulate(_written(selection, each) for each in run), 1)
    return next((run[:count] for count, total in totals if 2 * count > actual and _fills(total, actual)), [])


def _written(selection: Selection, spot: Spot) -> Fraction:
    value = selection.chord(spot).durations[0].value
    return value.length if value else Fraction(0)


def _fills(total: Fraction | int, actual: int) -> bool:
    """Whether each of its equal parts is a plain value."""
    unit = Fraction(total) / actual
    return unit.numerator.bit_count() == 1 and unit.denominator.bit_count() == 1
