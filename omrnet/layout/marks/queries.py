"""The marks that are unsure, or that found no place. They are listed apart from the doubts about notes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.layout.marks.articulations import MARKS
from omrnet.layout.marks.hairpins import Hairpin
from omrnet.layout.notes.heads import nearest_staff
from omrnet.notation.calibration import Thresholds
from omrnet.notation.layout import PageLayout, of_family, outside
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family


def with_queries(
    layout: PageLayout, signs: Sequence[Symbol], hairpins: Sequence[Hairpin], sure: Thresholds
) -> PageLayout:
    staves, found = [line.staff for line in layout.lines], defaultdict(list)
    for sign, words in _queries(layout, signs, hairpins, sure):
        found[nearest_staff(staves, sign)].append((sign.x, words))
    return layout.with_lines(lambda line: replace(line, queries=tuple(found[line.staff])))


def _queries(
    layout: PageLayout, signs: Sequence[Symbol], hairpins: Sequence[Hairpin], sure: Thresholds
) -> Iterator[tuple[Symbol, str]]:
    chords = layout.chords
    used = {sign for chord in chords for sign in (*dict(chord.marks).values(), *chord.dots)}
    used |= {stack.fermata for system in layout.systems for stack in system.stacks if stack.fermata}
    for sign in (sign for sign in signs if sign.name in MARKS):
        name = MARKS[sign.name].name.lower().replace("_", " ")
        if sign in used and sign.confidence < sure.clear_mark:
            yield sign, f"the {name} is unclear"
        elif sign not in used and sign.confidence >= sure.clear_mark and sign.family is not Family.DOT:
            yield sign, f"the {name} has no note"
    ends = {end for system in layout.systems for curve in system.curves for end in (curve.start, curve.stop)}
    ends |= {end for chord in chords for head in chord.heads for end in (head.tie_out, head.tie_in) if end}
    loose = [sign for sign in of_family(signs, Family.CURVE) if sign not in ends]
    loose += outside(of_family(signs, Family.HAIRPIN), [hairpin.box.grown(1) for hairpin in hairpins])
    for sign in (sign for sign in loose if sign.confidence >= sure.clear_sign):
        yield sign, f"only one end of a {'slur' if sign.family is Family.CURVE else 'hairpin'} was found"
