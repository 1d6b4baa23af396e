"""Hairpins: the detector offers their ends, and the ink tells which belong together and which way they open."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.wedges import best_wedge, hairpin_point
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, of_family, outside
from omrnet.notation.nearby import XIndex, pair_off
from omrnet.notation.score import DirectionKind
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_SLOPE = 0.25
MAX_DROP: Spaces = 3.0  # more would reach another staff's
END_SLACK: Spaces = 0.4  # by which the ends of a level hairpin seem to differ
MIN_COVER = 0.6  # of its two lines, between ends of one kind
MIN_ODD_COVER = 0.9  # and between those of a crescendo and a diminuendo
PLAINLY_OPENS: Spaces = 0.2
LENGTH_WEIGHT = 0.002  # of two equally inked ones the shorter wins
MAX_ACCENT: Spaces = 3.2  # as old editions print it
MAX_FOLLOWING: Spaces = 2.5
AT_ITS_NOTE: tuple[Spaces, Spaces] = (1.0, 2.0)  # across and down, from an accent
_MOUTHS = ("crescendoEnd", "diminuendoStart")


class Hairpin(NamedTuple):
    box: Box
    kind: DirectionKind


def find_hairpins(page: FlatPage, ends: Sequence[Symbol], sure: Thresholds) -> list[Hairpin]:
    """From left to right. The point of a long one looks like the end of any line, so it is sought from the mouth."""
    pairs = list(pair_off(_offers(page, ends)))
    found = [_hairpin(start.box, stop.box, _grows(page, start, stop)) for start, stop in pairs]
    paired = {end for pair in pairs for end in pair}
    for mouth in (end for end in ends if end.name in _MOUTHS and end.confidence >= sure.hairpin_mouth):
        opens_left = mouth.name.endswith("Start")
        if mouth not in paired and (point := hairpin_point(page, mouth.box, opens_left)):
            found.append(_hairpin(mouth.box, point, grows=not opens_left))
    return sorted(found, key=lambda hairpin: hairpin.box.left)


def _hairpin(one: Box, other: Box, grows: bool) -> Hairpin:
    box = Box.union(Box.centred(end.x, end.y, 0, 1) for end in (one, other))
    return Hairpin(box, DirectionKind.CRESCENDO if grows else DirectionKind.DIMINUENDO)


def _grows(page: FlatPage, start: Symbol, stop: Symbol) -> bool:
    cover, opening = best_wedge(page, start.box, stop.box)
    return opening > 0 if cover >= MIN_ODD_COVER and abs(opening) > PLAINLY_OPENS else start.name.startswith("cresc")


def _offers(page: FlatPage, ends: Sequence[Symbol]) -> Iterator[tuple[float, Symbol, Symbol]]:
    for start in (sign for sign in ends if sign.name.endswith("Start")):
        for stop in (sign for sign in ends if sign.name.endswith("End")):
            length, drop = stop.x - start.x, abs(stop.y - start.y)
            if length > 1 and drop < min(MAX_DROP, END_SLACK + MAX_SLOPE * length):
                cover, _ = best_wedge(page, start.box, stop.box)
                if cover >= (MIN_COVER if start.name[0] == stop.name[0] else MIN_ODD_COVER):
                    yield 1 - cover + LENGTH_WEIGHT * length, start, stop


def told_apart(
    hairpins: Sequence[Hairpin], signs: Sequence[Symbol], chords: Sequence[Chord]
) -> tuple[list[Hairpin], list[Symbol]]:
    """The hairpins, and the signs with their accents put right.

    A short diminuendo and an accent look alike. The one follows a dynamic or a crescendo; the other keeps to its note.
    """
    leads = [sign.box for sign in of_family(signs, Family.DYNAMIC)]
    leads += [hairpin.box for hairpin in hairpins if hairpin.kind is DirectionKind.CRESCENDO]
    row = XIndex((chord for chord in chords if chord.heads), lambda chord: chord.x)

    def is_an_accent(box: Box) -> bool:
        return any(_keeps_to(box, chord) for chord in row.between(box.left - 1, box.right))

    def follows_on(box: Box) -> bool:
        return any(-1 < box.left - lead.right < MAX_FOLLOWING and abs(box.y - lead.y) < 2 * END_SLACK for lead in leads)

    accents = [sign for sign in signs if sign.name == "articAccent"]
    fading = [sign for sign in accents if follows_on(sign.box) and not is_an_accent(sign.box)]
    short = [each for each in hairpins if each.kind is DirectionKind.DIMINUENDO and each.box.width < MAX_ACCENT]
    stresses = [each for each in short if is_an_accent(each.box) and not follows_on(each.box)]
    kept = [each for each in hairpins if each not in stresses]
    doubles = set(accents) - set(outside(accents, [each.box for each in kept]))
    kept += [Hairpin(sign.box, DirectionKind.DIMINUENDO) for sign in fading if sign not in doubles]
    starts = [sign for sign in signs if sign.name == "diminuendoStart"]
    added = [s.implied("articAccent", box) for box, _ in stresses for s in starts if box.grown(0.1).holds(s.x, s.y)]
    others = [sign for sign in signs if sign not in doubles and sign not in fading]
    return sorted(kept, key=lambda hairpin: hairpin.box.left), others + added


def _keeps_to(box: Box, chord: Chord) -> bool:
    top, bottom = min(chord.body.top, chord.tip[1]), max(chord.body.bottom, chord.tip[1])
    return abs(box.x - chord.body.x) < AT_ITS_NOTE[0] and max(top - box.y, box.y - bottom) < AT_ITS_NOTE[1]
