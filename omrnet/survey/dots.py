"""Augmentation dots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise, starmap

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Head, Sign
from omrnet.notation.nearby import Row, pair_off
from omrnet.notation.score import Stem
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered

MAX_DOT_GAP: Spaces = 2.4  # old plates set a dot far out, and a flag or a second voice pushes it further
MAX_DOT_RISE: Spaces = 0.85  # a dot stands in its head's space, or in one beside its line
MAX_CHORD_DOT_RISE: Spaces = 1.3  # in a cluster the dots are pushed apart
SECOND_DOT_GAP: tuple[Spaces, Spaces] = (0.3, 1.3)
MIN_DOT_SIZE: Spaces = 0.25
MAX_DOT_SIZE: Spaces = 0.7
MID_SPACE: Spaces = 0.25  # from the middle of a space, within which a dot lies
SEEN_IN_INK = 0.8  # the confidence of a dot that the detector did not report
MAX_DOTS = 3
ALIGNED: Spaces = 0.3  # dots that are off by less stand in one row, or in one column
HALF_SHARP: Spaces = 0.5  # half the width of an accidental
LOOKS_LIKE_A_DOT = 0.05
CLEAR_OF_HEAD: Spaces = 0.05  # where the search for dots in the ink begins
BLOB_REACH: Spaces = 2.1  # and ends: room for two
BLOB_RISE: Spaces = 0.6  # the dot of a head on a line is in the space above
BLOB_DROP: Spaces = 0.2  # and seldom below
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
_SMALLEST_DOT = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (7, 7))


def attach_dots(chords: Sequence[Chord], signs: Sequence[Sign]) -> set[Sign]:
    """Give augmentation dots to heads and rests. Gives those that are the first of their row."""
    dots = Row(signs, lambda sign: sign.x)
    owners: dict[Sign, list[Sign]] = {}
    for dot, owner in pair_off(
        offer for chord in chords for offer in _offers(chord, dots) if not _follows(offer[1], dots)
    ):
        owners[dot] = owner.dots if isinstance(owner, Head) else owner.rest_dots
        owners[dot].append(dot)
    for first, own in owners.items():
        for _ in range(MAX_DOTS - 1):
            near = dots.between(own[-1].x + SECOND_DOT_GAP[0], own[-1].x + SECOND_DOT_GAP[1])
            own += [dot for dot in near if abs(dot.y - first.y) < ALIGNED][:1]
    return set(owners)


def find_missed_dots(page: FlatPage, chords: Sequence[Chord], signs: Sequence[Sign], other_ink: Sequence[Box]) -> None:
    """Look again for dots: among the ``signs`` that found no note, and in the ink outside ``other_ink``."""

    def blobs_after(chord: Chord, loose: bool) -> list[Box]:
        found = _round_blobs(page, chord.body, chord.staff, loose)
        return [blob for blob in found if not any(box.holds(blob.x, blob.y) for box in other_ink)]

    staccatos = Row((s for s in signs if s.name == "articStaccato" and s.confidence > SEEN_IN_INK), lambda s: s.x)
    others = Row((s for s in signs if s.odds.get("augmentationDot", 0) >= LOOKS_LIKE_A_DOT), lambda s: s.x)
    for chord in chords:
        chord.doubtful_dot = any(dot not in chord.signs for _, dot, _ in _offers(chord, others))
        blobs = [
            blob
            for blob in blobs_after(chord, loose=False)
            if not any(abs(sign.y - blob.y) < ALIGNED for sign in staccatos.between(blob.left, blob.right))
        ]
        # The detector misses a dot that a slur runs into, and runs two close dots together.
        may_lack_one = len(chord.dots) < (1 if chord.stem else 2)
        chord.doubtful_dot = chord.doubtful_dot or (may_lack_one and bool(blobs_after(chord, loose=True)))
        if chord.dots and len(blobs) < 2:  # a flag may run into one of two
            blobs = blobs_after(chord, loose=True)
        for head in chord.heads:
            level = [blob for blob in blobs if any(abs(blob.y - dot.y) < ALIGNED for dot in head.dots)]
            own = blobs if len(chord.heads) == 1 else level
            if len(head.dots) < len(own) and _are_a_row_of_dots(own):
                index = (head.dots or [head.sign])[0].index
                head.dots = [Sign(index, Symbol("augmentationDot", box, SEEN_IN_INK)) for box in own]


def likely_note_dots(signs: Sequence[Sign], accidentals: Sequence[Sign]) -> Iterator[Sign]:
    """A repeat's dots come one over the other, so one without its fellow is a note's. A blob in a sharp is no dot."""
    fellows, covers = Row(signs, lambda sign: sign.x), Row(accidentals, lambda sign: sign.x)
    for sign in signs:
        if sign.name == "repeatDot":
            beside = fellows.between(sign.x - ALIGNED, sign.x + ALIGNED)
            if not any(abs(abs(other.y - sign.y) - 1) < ALIGNED for other in beside):
                yield sign
        elif sign.name == "augmentationDot":
            over = covers.between(sign.x - HALF_SHARP, sign.x + HALF_SHARP)
            if not any(other.box.top < sign.y < other.box.bottom for other in over):
                yield sign


@remembered
def _round_blobs(page: FlatPage, body: Box, staff: Staff, loose: bool) -> list[Box]:
    """Whatever is small and solid where a chord's dots would be. If ``loose``, a slur may touch it."""
    place = Box(
        max(0, body.right + CLEAR_OF_HEAD),
        max(0, body.top - BLOB_RISE),
        body.right + BLOB_REACH,
        body.bottom + BLOB_DROP,
    )
    window = crop(page.ink, place)
    if not window.size:
        return []
    if loose:
        window = cv2.morphologyEx(window, cv2.MORPH_OPEN, _SMALLEST_DOT)
        heights = (place.top + (np.arange(len(window)) + 0.5) / FINE - staff.middle) / staff.size
        window[abs(heights % 1 - 0.5) > MID_SPACE] = 0
    outlines, _ = cv2.findContours(window, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [
        Box(x, y, x + w, y + h).scaled(1 / FINE).shifted(place.left, place.top)
        for x, y, w, h in sorted(tuple(cv2.boundingRect(outline)) for outline in outlines)
        if x
        and y
        and x + w < window.shape[1]
        and y + h < len(window)
        and min(w, h) >= MIN_DOT_SIZE * FINE
        and max(w, h) <= MAX_DOT_SIZE * FINE
    ]


def _are_a_row_of_dots(blobs: list[Box]) -> bool:
    def are_twins(first: Box, second: Box) -> bool:
        alike = abs(first.width - second.width) < SAME_SIZE and abs(first.y - second.y) < LEVEL
        return alike and SECOND_DOT_GAP[0] < second.x - first.x < MAX_TWIN_GAP

    return 1 < len(blobs) <= MAX_DOTS and all(starmap(are_twins, pairwise(blobs)))


def _follows(dot: Sign, dots: Row[Sign]) -> bool:
    """Whether this is the second of two dots."""
    return any(
        abs(other.y - dot.y) < ALIGNED for other in dots.between(dot.x - SECOND_DOT_GAP[1], dot.x - SECOND_DOT_GAP[0])
    )


def _offers(chord: Chord, dots: Row[Sign]) -> Iterator[tuple[float, Sign, Head | Chord]]:
    body = chord.body
    for dot in dots.between(body.right, body.right + MAX_DOT_GAP):
        gap = dot.x - body.right
        if chord.rest and body.top - REST_DOT_RISE <= dot.y <= body.y + REST_DOT_DROP and gap < 2:
            yield REST_COST + GAP_WEIGHT * gap, dot, chord
        for head in chord.heads:
            rise = (head.sign.y - dot.y) / head.staff.size
            if abs(rise) <= (MAX_CHORD_DOT_RISE if len(chord.heads) > 2 else MAX_DOT_RISE):
                # The dot of a head on a line goes above it, unless the head is a lower voice's.
                unusual = rise < -BELOW and chord.direction is not Stem.DOWN
                yield (
                    abs(abs(rise) - 0.5 * (head.step % 2 == 0))
                    + GAP_WEIGHT * gap
                    + UNUSUAL_COST * unusual
                    + BELOW_COST * (rise < -BELOW),
                    dot,
                    head,
                )
