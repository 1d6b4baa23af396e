"""Augmentation dots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, starmap

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.blobs import round_blobs
from omrnet.layout.symbols.mended import may_be_doubted
from omrnet.notation.calibration import Thresholds
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Head, with_heads
from omrnet.notation.nearby import XIndex, pair_off
from omrnet.notation.score import Stem
from omrnet.notation.symbol import Symbol

MAX_DOT_GAP: Spaces = 2.4  # old plates set a dot far out, and a flag or a second voice pushes it further
MAX_DOT_RISE: Spaces = 0.85  # a dot stands in its head's space, or in one beside its line
MAX_CHORD_DOT_RISE: Spaces = 1.3  # in a cluster the dots are pushed apart
SECOND_DOT_GAP: tuple[Spaces, Spaces] = (0.3, 1.3)
SEEN_IN_INK = 0.8  # the confidence of a dot that the detector did not report
MAX_DOTS = 3
ALIGNED: Spaces = 0.3  # dots that are off by less stand in one row, or in one column
HALF_SHARP: Spaces = 0.5  # half the width of an accidental
SAME_SIZE: Spaces = 0.12  # between the widths of two dots from one punch
LEVEL: Spaces = 0.1  # and between their heights
MAX_TWIN_GAP: Spaces = 0.9  # between two dots that the detector may run together
REST_DOT_RISE: Spaces = 0.8  # above a rest
REST_DOT_DROP: Spaces = 0.9  # below its middle
REST_COST = 0.3  # a dot that fits a head as well is the head's
GAP_WEIGHT = 0.3  # dots keep their height better than their distance
BELOW: Spaces = 0.25  # a dot that is lower than its head by this is in the space below
UNUSUAL_COST = 0.3  # for such a dot
BELOW_COST = 0.1  # and even for a lower voice's


def with_dots(chords: Sequence[Chord], signs: Sequence[Symbol]) -> list[Chord]:
    """Give augmentation dots to heads and rests."""
    dots, heads, rests = XIndex(signs, lambda sign: sign.x), {}, {}
    offers = (offer for chord in chords for offer in _offers(chord, dots) if not _follows(offer[1], dots))
    for first, owner in pair_off(offers):
        own = [first]
        for _ in range(MAX_DOTS - 1):
            near = dots.between(own[-1].x + SECOND_DOT_GAP[0], own[-1].x + SECOND_DOT_GAP[1])
            own += [dot for dot in near if abs(dot.y - first.y) < ALIGNED][:1]
        if isinstance(owner, Head):
            heads[owner] = replace(owner, dots=tuple(own))
        else:
            rests[owner] = replace(owner, rest_dots=tuple(own))
    return with_heads((rests.get(chord, chord) for chord in chords), heads)


def with_inked_dots(page: FlatPage, chords: Sequence[Chord], dots: Sequence[Symbol], sure: Thresholds) -> list[Chord]:
    """Look again: among the ``dots`` that found no note, and in the ink."""
    taken = {dot for chord in chords for row in (chord.rest_dots, *(h.dots for h in chord.heads)) for dot in row[:1]}
    dots = [dot for dot in dots if dot not in taken]
    known = [dot.box for dot in dots if dot.name == "repeatDot" and not may_be_doubted(dot)]
    staccatos = XIndex((s for s in dots if s.name == "articStaccato" and s.confidence > sure.staccato), lambda s: s.x)
    others = XIndex((s for s in dots if s.odds.get("augmentationDot", 0) >= sure.possible_dot), lambda s: s.x)

    def blobs_after(chord: Chord, loose: bool) -> list[Box]:
        found = round_blobs(page, chord.body, chord.staff, loose)
        return [blob for blob in found if not any(box.holds(blob.x, blob.y) for box in known)]

    def is_staccato(blob: Box) -> bool:
        return any(abs(sign.y - blob.y) < ALIGNED for sign in staccatos.between(blob.left, blob.right))

    changed, heads = {}, {}
    for chord in (chord for chord in chords if not chord.settled):
        # The detector misses a dot that a slur runs into, and runs two close dots together.
        may_lack_one = len(chord.dots) < (1 if chord.stem else 2)
        has_a_likeness = any(dot not in chord.signs for _, dot, _ in _offers(chord, others))
        if has_a_likeness or (may_lack_one and blobs_after(chord, loose=True)):
            changed[chord] = replace(chord, doubtful_dot=True)
        blobs = [blob for blob in blobs_after(chord, loose=False) if not is_staccato(blob)]
        if chord.dots and len(blobs) < 2:  # a flag may run into one of two
            blobs = blobs_after(chord, loose=True)
        for head in chord.heads if blobs else ():
            level = [blob for blob in blobs if any(abs(blob.y - dot.y) < ALIGNED for dot in head.dots)]
            own = blobs if len(chord.heads) == 1 else level
            if len(head.dots) < len(own) and _are_a_row_of_dots(own):
                seen = head.dots[0] if head.dots else head.sign
                heads[head] = replace(head, dots=tuple(seen.implied("augmentationDot", b, SEEN_IN_INK) for b in own))
                changed[chord] = changed.get(chord, chord).weighed(Source.INKED_DOTS)
    return with_heads((changed.get(chord, chord) for chord in chords), heads)


def likely_note_dots(signs: Sequence[Symbol], accidentals: Sequence[Symbol]) -> Iterator[Symbol]:
    """A repeat's dots come one over the other, so one without its fellow is a note's. A blob in a sharp is no dot."""
    fellows, covers = XIndex(signs, lambda sign: sign.x), XIndex(accidentals, lambda sign: sign.x)
    for sign in signs:
        if not may_be_doubted(sign):
            yield from [sign] if sign.name == "augmentationDot" else ()
        elif sign.name == "repeatDot":
            beside = fellows.between(sign.x - ALIGNED, sign.x + ALIGNED)
            if not any(abs(abs(other.y - sign.y) - 1) < ALIGNED for other in beside):
                yield sign
        elif sign.name == "augmentationDot":
            over = covers.between(sign.x - HALF_SHARP, sign.x + HALF_SHARP)
            if not any(other.box.top < sign.y < other.box.bottom for other in over):
                yield sign


def _are_a_row_of_dots(blobs: list[Box]) -> bool:
    def are_twins(first: Box, second: Box) -> bool:
        alike = abs(first.width - second.width) < SAME_SIZE and abs(first.y - second.y) < LEVEL
        return alike and SECOND_DOT_GAP[0] < second.x - first.x < MAX_TWIN_GAP

    return 1 < len(blobs) <= MAX_DOTS and all(starmap(are_twins, pairwise(blobs)))


def _follows(dot: Symbol, dots: XIndex[Symbol]) -> bool:
    """Whether this is the second of two dots."""
    return any(
        abs(other.y - dot.y) < ALIGNED for other in dots.between(dot.x - SECOND_DOT_GAP[1], dot.x - SECOND_DOT_GAP[0])
    )


def _offers(chord: Chord, dots: XIndex[Symbol]) -> Iterator[tuple[float, Symbol, Head | Chord]]:
    body = chord.body
    for dot in dots.between(body.right, body.right + MAX_DOT_GAP):
        gap = dot.x - body.right
        if chord.rest and body.top - REST_DOT_RISE <= dot.y <= body.y + REST_DOT_DROP and gap < 2:
            yield REST_COST + GAP_WEIGHT * gap, dot, chord
        for head in chord.heads:
            rise = (head.sign.y - dot.y) / head.staff.size
            if abs(rise) <= (MAX_CHORD_DOT_RISE if len(chord.heads) > 2 else MAX_DOT_RISE):
                # The dot of a head on a line goes above it, unless the head is a lower voice's.
                below = 0 if rise >= -BELOW else BELOW_COST + (0 if chord.direction is Stem.DOWN else UNUSUAL_COST)
                usual_rise = 0.5 if head.step % 2 == 0 else 0
                yield abs(abs(rise) - usual_rise) + GAP_WEIGHT * gap + below, dot, head
