"""Signs that are there, but that the detector has given the wrong class or the wrong place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.uprights import lone_stroke
from omrnet.layout.symbols.objection import Objection, renaming
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import height_of, of_family
from omrnet.notation.nearby import XIndex, pair_off
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

TWIN_PITCH: tuple[Spaces, Spaces] = (0.5, 1.5)  # between the two flats of a double flat
TWIN_RISE: Spaces = 0.25
CROWDED: Spaces = 0.35  # by which a sharp or a natural reaches into the box of a flat
MIN_PLAIN = 6  # bar lines of one stroke, that show the page's usual width
MIN_MISTAKEN = 2  # plain ones that were taken for final, before the others are doubted too
WIDER: Spaces = 0.25  # than the usual one, that any other bar line is
SAME_STAFF: Spaces = 2.0
ATTACHED: tuple[Spaces, Spaces] = (1.0, 0.9)  # across and down, from a head's middle to its stem
ADRIFT: tuple[Spaces, Spaces] = (1.7, 2.2)  # and to a stem that was set down in haste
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


def heavy_barlines(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """A copyist's broad nib makes plain bar lines look like final ones.

    One stroke of the page's usual width is a plain bar line. A wider one is then double, but on the last staff.
    """
    barlines = of_family(signs, Family.BARLINE)
    heavy = [sign for sign in barlines if sign.name in ("barlineFinal", "barlineReverseFinal")]
    widths = {s: width for s in barlines if len(heavy) >= MIN_MISTAKEN and (width := lone_stroke(page, s.box))}
    if len(widths) < max(MIN_PLAIN, len(barlines) / 2):
        return
    usual, lowest = median(widths.values()), max(sign.y for sign in barlines)
    plain = [sign for sign in heavy if sign in widths and widths[sign] < usual + WIDER]
    for sign in heavy if len(plain) >= MIN_MISTAKEN else ():
        if sign in plain or lowest - sign.y > SAME_STAFF:
            yield renaming(sign, "barlineSingle" if sign in plain else "barlineDouble")


def stemmed_whole_notes(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """Old punches and pens give half notes the head of a whole note. A stem with no other head tells them apart."""
    heads = XIndex(of_family(signs, Family.HEAD), lambda sign: sign.x)
    for stem in (sign for sign in signs if sign.name == "stem0" and sign.confidence >= sure.bare_stem):
        beside = heads.between(stem.x - ADRIFT[0], stem.x + ADRIFT[0])
        along = [head for head in beside if stem.box.grown(ATTACHED[1]).holds(stem.x, head.y) and _touches(stem, head)]
        is_at_an_end = any(abs(abs(head.y - stem.y) - stem.box.height / 2) < ATTACHED[1] for head in along)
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


def loose_stems(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """Draw each stem that has no head out to the nearest head that has no stem."""
    heads = XIndex(of_family(signs, Family.HEAD), lambda sign: sign.x)

    def near(stem: Symbol, reach: tuple[Spaces, Spaces]) -> list[Symbol]:
        beside = heads.between(stem.x - reach[0], stem.x + reach[0])
        return [head for head in beside if stem.box.top - reach[1] <= head.y <= stem.box.bottom + reach[1]]

    attached = {stem: near(stem, ATTACHED) for stem in of_family(signs, Family.STEM)}
    taken = {head for own in attached.values() for head in own}
    loose = ((stem, head) for stem, own in attached.items() if not own for head in near(stem, ADRIFT))
    offers = ((abs(head.x - stem.x) + abs(head.y - stem.y), stem, head) for stem, head in loose if head not in taken)
    for stem, head in pair_off(offers):
        x, half = min(max(stem.x, head.box.left), head.box.right), stem.box.width / 2
        box = Box(x - half, min(stem.box.top, head.y), x + half, max(stem.box.bottom, head.y))
        yield Objection((stem,), replace(stem, box=box))
