"""Augmentation dots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import cv2

from omrnet.decode.layout import Chord, Head, Sign
from omrnet.decode.survey.nearby import Row, pair_off
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.score import Stem
from omrnet.preprocess.page import FINE, FlatPage, crop

MAX_DOT_GAP: Spaces = 2.4  # old plates set a dot far out, and a flag or a second voice pushes it further
MAX_DOT_RISE: Spaces = 0.85  # a dot stands in its head's space, or in one beside its line
MAX_CHORD_DOT_RISE: Spaces = 1.3  # in a cluster the dots are pushed apart
SECOND_DOT_GAP: tuple[Spaces, Spaces] = (0.3, 1.3)
MAX_DOT_SIZE: Spaces = 0.7
MAX_DOTS = 3
LOOKS_LIKE_A_DOT = 0.05


def attach_dots(page: FlatPage, chords: Sequence[Chord], signs: Sequence[Sign]) -> None:
    dots = Row((sign for sign in signs if sign.name == "augmentationDot"), lambda sign: sign.x)
    owners: dict[Sign, list[Sign]] = {}
    for dot, owner in pair_off(
        offer for chord in chords for offer in _offers(chord, dots) if not _follows(offer[1], dots)
    ):
        owners[dot] = owner.dots if isinstance(owner, Head) else owner.rest_dots
        owners[dot].append(dot)
    for first, own in owners.items():
        for _ in range(MAX_DOTS - 1):
            near = dots.between(own[-1].x + SECOND_DOT_GAP[0], own[-1].x + SECOND_DOT_GAP[1])
            own += [dot for dot in near if abs(dot.y - first.y) < 0.3][:1]

    others = Row(
        (s for s in signs if s not in owners and s.odds.get("augmentationDot", 0) >= LOOKS_LIKE_A_DOT), lambda s: s.x
    )
    for chord in chords:
        chord.doubtful_dot = any(dot not in chord.signs for _, dot, _ in _offers(chord, others))
        chord.doubtful_dot |= len(chord.signs) <= len(chord.bodies) + 1 and _has_blob(page, chord)


def _has_blob(page: FlatPage, chord: Chord) -> bool:
    """Whether something round lies where a dot would: the detector misses one that a slur runs into."""
    body = chord.body
    window = crop(page.ink, Box(body.right + 0.1, body.top - 0.6, body.right + 1.9, body.bottom + 0.2))
    if not window.size:
        return False
    solid = cv2.morphologyEx(window, cv2.MORPH_OPEN, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (7, 7)))
    blobs = cv2.connectedComponentsWithStats(solid)[2][1:, :4].tolist()
    return any(
        x and y and x + w < window.shape[1] and y + h < len(window) and max(w, h) <= MAX_DOT_SIZE * FINE
        for x, y, w, h in blobs
    )


def _follows(dot: Sign, dots: Row[Sign]) -> bool:
    """Whether this is the second of two dots."""
    return any(
        abs(other.y - dot.y) < 0.3 for other in dots.between(dot.x - SECOND_DOT_GAP[1], dot.x - SECOND_DOT_GAP[0])
    )


def _offers(chord: Chord, dots: Row[Sign]) -> Iterator[tuple[float, Sign, Head | Chord]]:
    body = chord.body
    for dot in dots.between(body.right, body.right + MAX_DOT_GAP):
        gap = dot.x - body.right
        if chord.rest and body.top - 0.8 <= dot.y <= body.y + 0.9 and gap < 2:
            yield 0.3 + 0.3 * gap, dot, chord
        for head in chord.heads:
            rise = (head.sign.y - dot.y) / head.staff.size
            if abs(rise) <= (MAX_CHORD_DOT_RISE if len(chord.heads) > 2 else MAX_DOT_RISE):
                # The dot of a head on a line goes above it, unless the head is a lower voice's.
                unusual = rise < -0.25 and chord.direction is not Stem.DOWN
                yield (
                    abs(abs(rise) - 0.5 * (head.step % 2 == 0)) + 0.3 * gap + 0.3 * unusual + 0.1 * (rise < -0.25),
                    dot,
                    head,
                )
