"""Pairing the ends of slurs and ties by the ink between them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import hypot

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.arcs import Arc, find_arcs
from omrnet.layout.ink.lines import best_arc
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord
from omrnet.notation.nearby import XIndex, pair_off
from omrnet.notation.symbol import Symbol

MIN_COVER = 0.78  # of the best-fitting arc between two ends, that must be inked
MIN_BLIND_COVER = 0.93  # if one of the ends is only supposed
MAX_TRIED = 8  # partners for each end
MAX_BLIND_REACH: Spaces = 25.0
MIN_SPAN: Spaces = 0.4  # of the shortest tie
MAX_CLIMB: Spaces = 16.0  # from one end of a slur to the other, across the staves
SPARE_CLIMB: Spaces = 4.0  # by which a short one may be higher than long
LENGTH_WEIGHT = 0.002  # of two equally inked arcs the shorter wins
MIN_BLIND_REACH: Spaces = 0.7  # a nearer note is the one that the seen end belongs to
MAX_BLIND_CLIMB: Spaces = 13.0  # to the supposed end
OVER_HEAD: Spaces = 0.45  # where a slur ends on the heads' side
OVER_TIP: Spaces = 0.4  # and on the stems'
TIE_ACROSS: Spaces = 0.8  # from a head's middle to where a tie ends
TIE_UP: Spaces = 0.35  # likewise
AT_END: Spaces = 0.9  # from the end of an arc in the ink to that which the detector saw
MIN_BLIND_SPAN: Spaces = 0.6  # any speck would cover less


def pair_ends(page: FlatPage, ends: Sequence[Symbol], notes: XIndex[Chord]) -> list[tuple[Symbol, Symbol]]:
    """Each curve's start and end. Where the detector saw only one, the ink leads to the other, or it is looked for
    beside the notes.
    """
    if not ends:
        return []
    row = XIndex(ends, lambda end: end.x)
    arcs = {arc: (_end_at(row, arc, "Start"), _end_at(row, arc, "End")) for arc in find_arcs(page)}
    pairs = [(start, stop) for start, stop in arcs.values() if start and stop]
    paired = dict.fromkeys(end for pair in pairs for end in pair)
    whole = [arc for arc, seen in arcs.items() if all(seen)]
    ends = [end for end in ends if end in paired or not any(arc.passes(end.x, end.y) for arc in whole)]
    pairs += pair_off(_between_ends(page, [end for end in ends if end not in paired]))
    paired = dict.fromkeys(end for pair in pairs for end in pair)
    for end in (end for end in ends if end not in paired):
        others = [*_supposed(end, notes), *_shared(end, paired)]
        offers = [(_cover(page, *sorted((end, other), key=lambda s: s.x)), other) for other in others]
        fitting = [other for cover, other in offers if cover >= MIN_BLIND_COVER]
        traced = (arc.stop if end is seen[0] else arc.start for arc, seen in arcs.items() if end in seen)
        fitting += [end.implied(_other_name(end), place) for place in traced]
        # A part of an arc is an arc too, so of those that fit the longest is the whole.
        if other := max(fitting, key=lambda other: abs(other.x - end.x), default=None):
            pairs.append((end, other) if end.x < other.x else (other, end))
    return pairs


def _end_at(ends: XIndex[Symbol], arc: Arc, side: str) -> Symbol | None:
    name, place = f"curve{'Over' if arc.is_over else 'Under'}{side}", arc.start if side == "Start" else arc.stop
    near = {end: hypot(end.x - place.x, end.y - place.y) for end in ends.between(place.x - AT_END, place.x + AT_END)}
    return min((end for end in near if end.name == name and near[end] < AT_END), key=near.__getitem__, default=None)


def _other_name(end: Symbol) -> str:
    return end.name.replace("Start", "End") if end.name.endswith("Start") else end.name.replace("End", "Start")


def _between_ends(page: FlatPage, ends: Sequence[Symbol]) -> Iterator[tuple[float, Symbol, Symbol]]:
    for start in (sign for sign in ends if sign.name.endswith("Start")):
        name = start.name.replace("Start", "End")
        later = (s for s in ends if s.name == name and s.x > start.x + MIN_SPAN)
        ahead = [s for s in later if abs(s.y - start.y) < min(MAX_CLIMB, SPARE_CLIMB + s.x - start.x)]
        for stop in sorted(ahead, key=lambda s: s.x - start.x + 4 * abs(s.y - start.y))[:MAX_TRIED]:
            if (cover := _cover(page, start, stop)) >= MIN_COVER:
                yield 1 - cover + LENGTH_WEIGHT * (stop.x - start.x), start, stop


def _shared(end: Symbol, paired: Iterable[Symbol]) -> Iterator[Symbol]:
    """Two curves that leave one note, or reach one, are seen to have one end there."""
    way = 1 if end.name.endswith("Start") else -1
    for other in paired:
        faces = other.name != end.name and ("Over" in other.name) == ("Over" in end.name)
        if faces and way * (other.x - end.x) > MIN_BLIND_SPAN and abs(other.y - end.y) < SPARE_CLIMB:
            yield other.implied(other.name, other.box)


def _supposed(end: Symbol, notes: XIndex[Chord]) -> Iterator[Symbol]:
    """Where the other end would be: at a head's side for a tie, over or under a chord for a slur."""
    way = 1 if end.name.endswith("Start") else -1
    side = -1 if "Over" in end.name else 1
    ahead = notes.between(*sorted((end.x + MIN_BLIND_REACH * way, end.x + MAX_BLIND_REACH * way)))
    near = [chord for chord in ahead if abs(chord.body.y - end.y) < MAX_BLIND_CLIMB]
    for chord in sorted(near, key=lambda chord: abs(chord.x - end.x) + abs(chord.body.y - end.y))[:MAX_TRIED]:
        body, (tip_x, tip_y) = chord.body, chord.tip
        places = [(body.x, body.y + side * (body.height / 2 + OVER_HEAD))]
        places += [(tip_x, tip_y + side * OVER_TIP)] if (tip_y - body.y) * side > 1 else []
        places += [
            (h.sign.x - way * TIE_ACROSS, h.sign.y + side * TIE_UP) for h in chord.heads if abs(h.sign.y - end.y) < 1
        ]
        for x, y in places:
            if way * (x - end.x) > MIN_BLIND_SPAN:
                yield end.implied(_other_name(end), Box.centred(x, y, 0, 0))


def _cover(page: FlatPage, start: Symbol, stop: Symbol) -> float:
    return best_arc(page, start.box, stop.box, "Over" in start.name)
