"""Slurs and ties: what each end of a curve touches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from omrnet.notation.duration import QUARTER
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, Curve, Head, Sign, arch_alike
from omrnet.notation.nearby import Row, pair_off
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FlatPage
from omrnet.survey.curve_tracing import pair_ends

MAX_TIE_GAP: Spaces = 2.6  # from the middle of a head; a dot or a flag may come between
TIE_RISE: tuple[Spaces, Spaces] = (-0.3, 1.45)  # from the middle of a head, toward the tie's own side
MAX_SLUR_GAP: Spaces = 5.0  # from a slur's end to its note
LINE_END: Spaces = 1.6  # a curve that ends this near the end of the staff goes on in the next system
COMES_IN: Spaces = 0.9  # and one that starts this far before the first note comes from the last
TIE_GAP_WEIGHT = 0.4  # a tie keeps its height better than its distance
ACROSS_WEIGHT = 1.6  # a slur ends right over its note
UP_WEIGHT = 0.6  # but may float well clear of it
HEAD_WEIGHT = 0.05  # of two voices, the one with the nearer head takes it
SLUR_REACH: Spaces = 3.5  # across, to any note that could be meant


def find_curves(page: FlatPage, chords: Sequence[Chord], ends: Sequence[Sign]) -> list[Curve]:
    """Mark the heads where a tie could begin or end, and give every curve with the chords that it joins."""
    starts, stops = ([sign for sign in ends if sign.name.endswith(word)] for word in ("Start", "End"))
    heads = Row({head: None for chord in chords for head in chord.heads}, lambda head: head.sign.x)
    notes = Row((chord for chord in chords if chord.heads), lambda chord: chord.x)
    all_chords = Row(chords, lambda chord: chord.x)
    curves, spent, ties = [], set(), []
    for start, stop in pair_ends(page, ends, notes):
        level = [
            (a + b, x, y) for a, x in _tie_heads(heads, start) for b, y in _tie_heads(heads, stop) if _could_tie(x, y)
        ]
        if level:
            _, first, second = min(level, key=lambda offer: offer[0])
            first.tie_out, second.tie_in = start, stop
            ties.append((first, second))
            first.tied_to = second if _follows_in_its_voice(all_chords, first, second) else None
        curves.append(_curve(notes, start, stop))
        if level or (curves[-1].first and curves[-1].last):
            spent |= {start, stop}
    # An end whose arc could not be followed, or that the line's end cuts off, may still be a tie's.
    for signs, side in ((starts, "tie_out"), (stops, "tie_in")):
        offers = ((cost, sign, head) for sign in signs if sign not in spent for cost, head in _tie_heads(heads, sign))
        for sign, head in pair_off(offer for offer in offers if not getattr(offer[2], side)):
            setattr(head, side, sign)
    chord_of = {head: chord for chord in chords for head in chord.heads}
    start_row, stop_row = (Row(signs, lambda sign: sign.x) for signs in (starts, stops))
    for before, after in dict.fromkeys((chord_of[first], chord_of[second]) for first, second in ties):
        _tie_whole_chord(before, after, start_row, stop_row)
    return curves


def _tie_whole_chord(before: Chord, after: Chord, starts: Row[Sign], stops: Row[Sign]) -> None:
    """A chord's ties lie too close to be followed one by one, but one side may show an end for each held note."""
    held = [(a, b) for a in before.heads for b in after.heads if (a.step, a.number) == (b.step, b.number)]
    for seen in (_tie_ends_at(before, starts), _tie_ends_at(after, stops)):
        if len(seen) == len(held) > 1:
            for (first, second), end in zip(held, seen, strict=True):
                if not arch_alike(first, second):
                    first.tie_out, second.tie_in = (_as_end(end, side) for side in ("Start", "End"))


def _tie_ends_at(chord: Chord, ends: Row[Sign]) -> list[Sign]:
    """From the lowest up, as its heads are."""
    heads = Row(chord.heads, lambda head: head.sign.x)
    near = ends.between(chord.body.left - MAX_TIE_GAP, chord.body.right + MAX_TIE_GAP)
    return sorted((end for end in near if any(_tie_heads(heads, end))), key=lambda end: -end.y)


def _as_end(end: Sign, side: str) -> Sign:
    """The end itself, or one that stands in for the other end of its curve."""
    name = end.name.removesuffix("Start").removesuffix("End") + side
    return end if name == end.name else Sign(end.index, Symbol(name, end.box))


def _curve(notes: Row[Chord], start: Sign, stop: Sign) -> Curve:
    first, last = _chord_at(notes, start), _chord_at(notes, stop)
    if first and first.x - start.x > COMES_IN and not any(c.staff == first.staff for c in notes.between(0, start.x)):
        first = None
    if last and last.staff.right - stop.x < LINE_END < stop.x - last.x:
        last = None
    return Curve(start, stop, first, last)


def _could_tie(first: Head, second: Head) -> bool:
    return (
        first is not second
        and first.staff == second.staff
        and first.step == second.step
        and first.number == second.number
        and not (first.tie_out or second.tie_in)
    )


def _follows_in_its_voice(chords: Row[Chord], first: Head, second: Head) -> bool:
    """Whether nothing stands between two heads, but for what a second voice sounds while a long note is held."""
    near = [chord for chord in chords.between(first.sign.x - 2, second.sign.x + 2) if chord.staff == first.staff]
    ends = [chord for chord in near if first in chord.heads or second in chord.heads]
    between = [chord for chord in near if chord not in ends and first.sign.x + 1 < chord.x < second.sign.x - 1]
    ways = {chord.direction for chord in ends} - {None}
    held = first.kind.flags < QUARTER  # a lone melody's stems turn too, so this is asked as well
    others = {chord.direction for chord in between if chord.heads}
    return not between or (held and len(ways) == 1 and bool(others) and not others & ways)


def _tie_heads(heads: Row[Head], end: Sign) -> Iterator[tuple[float, Head]]:
    way = 1 if end.name.endswith("Start") else -1
    for head in heads.between(*sorted((end.x + way * 0.5, end.x - way * MAX_TIE_GAP))):
        rise = (head.sign.y - end.y) * (1 if "Over" in end.name else -1)
        if TIE_RISE[0] <= rise <= TIE_RISE[1]:
            yield abs(rise - 0.5) + TIE_GAP_WEIGHT * abs(way * (end.x - head.sign.x) - 0.5), head


def _chord_at(notes: Row[Chord], end: Sign) -> Chord | None:
    """A slur ends at a head, or on the stem's side near its tip, and arches away from the note."""

    def distance(chord: Chord) -> Spaces:
        body, (tip_x, tip_y) = chord.body, chord.tip
        top, bottom = min(body.top, tip_y), max(body.bottom, tip_y)
        wrong_side = max(0, end.y - body.bottom if "Over" in end.name else body.top - end.y)
        return (
            ACROSS_WEIGHT * min(abs(end.x - body.x), abs(end.x - tip_x))
            + UP_WEIGHT * max(0, top - end.y, end.y - bottom)
            + 2 * wrong_side
            + HEAD_WEIGHT * abs(end.y - body.y)
        )

    chord = min(notes.between(end.x - SLUR_REACH, end.x + SLUR_REACH), key=distance, default=None)
    return chord if chord and distance(chord) < MAX_SLUR_GAP else None
