"""Signs that are there, but that the detector has given the wrong class."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage
from omrnet.layout.symbols.objection import Objection, renaming
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import height_of, of_family
from omrnet.notation.nearby import XIndex
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

TWIN_PITCH: tuple[Spaces, Spaces] = (0.5, 1.5)  # between the two flats of a double flat
TWIN_RISE: Spaces = 0.25
CROWDED: Spaces = 0.35  # by which a sharp or a natural reaches into the box of a flat
STEM_REACH: Spaces = 1.7  # across, to the middle of a wide head
AT_ITS_END: Spaces = 0.9  # from the end of a stem to the middle of its head
AT_ITS_SIDE: Spaces = 0.4  # between a head and its stem
OVER_A_FRET: Spaces = 0.65  # across, from a stem to the middle of a digit
_LIKE_STEMS = ("barlineSingle", "barlineShort", "barlineTick", "barlineDashed")


def double_flats(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """Two flats side by side on one step are a double flat. One that is crowded against a sharp only looks like it."""
    accidentals = of_family(signs, Family.ACCIDENTAL)
    others = XIndex((sign for sign in accidentals if not sign.name.endswith("Flat")), lambda sign: sign.box.right)
    for sign in (sign for sign in accidentals if sign.name == "accidentalDoubleFlat"):
        within = others.between(sign.box.left + CROWDED, sign.box.right)
        if any(other.confidence > sign.confidence and abs(other.y - sign.y) < 1 for other in within):
            yield renaming(sign, "accidentalFlat")
    flats = [sign for sign in accidentals if sign.name == "accidentalFlat"]
    row, seconds = XIndex(flats, lambda sign: sign.x), set[Symbol]()
    for first in (flat for flat in flats if flat not in seconds):
        beside = row.between(first.x + TWIN_PITCH[0], first.x + TWIN_PITCH[1])
        if second := next((sign for sign in beside if abs(height_of(sign) - height_of(first)) < TWIN_RISE), None):
            seconds.add(second)
            both = replace(second, name="accidentalDoubleFlat", box=Box.union([first.box, second.box]))
            yield Objection((second, first), both)


def stemmed_whole_notes(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """Old punches and pens give half notes the head of a whole note. A stem with no other head tells them apart."""
    heads = XIndex(of_family(signs, Family.HEAD), lambda sign: sign.x)
    for stem in (sign for sign in signs if sign.name == "stem0" and sign.confidence >= sure.bare_stem):
        beside = heads.between(stem.x - STEM_REACH, stem.x + STEM_REACH)
        along = [head for head in beside if stem.box.grown(AT_ITS_END).holds(stem.x, head.y) and _touches(stem, head)]
        is_at_an_end = any(abs(abs(head.y - stem.y) - stem.box.height / 2) < AT_ITS_END for head in along)
        if is_at_an_end and all(head.name == "noteheadWhole" for head in along):
            yield from (renaming(head, "noteheadHalf") for head in along)


def _touches(stem: Symbol, head: Symbol) -> bool:
    return head.box.left - AT_ITS_SIDE < stem.x < head.box.right + AT_ITS_SIDE


def tablature_stems(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """A bare stem within a tablature looks like a bar line, but stands over or under a fret."""
    staves = [staff for staff in page.staves if staff.has_strings]
    frets = XIndex(of_family(signs, Family.FRET), lambda sign: sign.x)
    for sign in (sign for sign in signs if staves and sign.name in _LIKE_STEMS):
        staff = min(staves, key=lambda staff: staff.distance_to(sign.y))
        column = frets.between(sign.x - OVER_A_FRET * staff.size, sign.x + OVER_A_FRET * staff.size)
        if staff.distance_to(sign.y) < staff.size and any(staff.distance_to(fret.y) < staff.size for fret in column):
            yield Objection((sign,), replace(sign, name="stem0", runners_up=()))
