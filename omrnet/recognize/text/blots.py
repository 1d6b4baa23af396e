"""The separate pieces of ink on a page that could be letters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE

LETTER_HEIGHT: tuple[Spaces, Spaces] = (0.62, 9.0)
MAX_LETTER_WIDTH = 5.0  # heights: a few letters run together, but no slur is so stout
MIN_FILL = 0.17  # of its box, that a letter inks
MAX_DASH_HEIGHT: Spaces = 0.3
MIN_AREA = 7  # pixels
LETTER_GAP: Spaces = 0.5  # a symbol this close beside a letter is a letter too
SURE_SIGN = 0.9
SURE_GAP: Spaces = 0.15  # the same, for a symbol that the detector is sure of
BRACKET_REACH: Spaces = 2.2  # left of a staff
MAX_NAME_HEIGHT: Spaces = 3.0  # a taller blot beside a staff is a brace or bracket
MAX_BLOTS = 6000  # on a page; more is a picture or dirt, and only the largest are kept
MIN_DASH_ASPECT = 1.8  # a stouter mark is a full stop
MIN_FRAME: Spaces = 1.5  # the side of a box with a letter in it
MIN_FRAME_COVER = 0.75  # of each side; a round letter touches less
MIN_RING: Spaces = 2.4  # across a circle with a letter in it
RING_LINE = 0.09  # of that
BELOW_LETTER: Spaces = 0.3  # where the middle of a comma may lie
MAX_FREED_HEIGHT: Spaces = 4.0  # a taller symbol is no letter, whatever it touches
_ENDS = (Family.CURVE, Family.HAIRPIN, Family.VOLTA, Family.STEM, Family.BARLINE)  # their boxes reach over bare paper


@dataclass(eq=False)
class Blot:
    box: Box
    mask: Image
    is_frame: bool = False

    @property
    def is_dash(self) -> bool:
        return self.box.height <= MAX_DASH_HEIGHT and self.box.width >= MIN_DASH_ASPECT * self.box.height

    @property
    def is_letter(self) -> bool:
        box = self.box
        stout = box.width <= MAX_LETTER_WIDTH * box.height and self.mask.mean() >= MIN_FILL
        return LETTER_HEIGHT[0] <= box.height <= LETTER_HEIGHT[1] and stout


def find_blots(ink: Image, staves: Sequence[Staff]) -> list[Blot]:
    """Whatever reaches a staff is music."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink)
    blots = []
    for label in np.argsort(-stats[:, 4])[:MAX_BLOTS].tolist():
        x, y, width, height, area = stats[label].tolist()
        box = Box(x, y, x + width, y + height).scaled(1 / FINE)
        reach = BRACKET_REACH if box.height > MAX_NAME_HEIGHT else 0.5
        on_staff = any(
            s.top < box.bottom and box.top < s.bottom and s.left - reach < box.right and box.left < s.right + 1
            for s in staves
        )
        if label and area >= MIN_AREA and not on_staff and box.height <= LETTER_HEIGHT[1]:
            mask = labels[y : y + height, x : x + width] == label
            blots.append(
                Blot(box, mask, min(height, width) > MIN_FRAME * FINE and (_is_square(mask) or _is_ring(mask)))
            )
    return blots


def _is_square(mask: Image) -> bool:
    sides = (mask[:3].any(axis=0), mask[-3:].any(axis=0), mask[:, :3].any(axis=1), mask[:, -3:].any(axis=1))
    return not mask[6:-6, 6:-6].any() and all(side.mean() > MIN_FRAME_COVER for side in sides)


def _is_ring(mask: Image) -> bool:
    """A circle is rounder than an "O", and its line is thinner."""
    height, width = mask.shape
    if min(height, width) < MIN_RING * FINE or abs(height - width) > RING_LINE * height:
        return False
    rows, columns = mask.nonzero()
    return bool((abs(np.hypot(2 * rows / height - 1, 2 * columns / width - 1) - 1) < 2 * RING_LINE).all())


def without_symbols(blots: list[Blot], symbols: Sequence[Symbol]) -> list[Blot]:
    """The detector sees a "p" or an "f" in many words; a blot that it claims stays if a free letter touches it."""
    signs = [symbol for symbol in symbols if symbol.family not in _ENDS]
    boxes = np.array([s.box.edges for s in signs] or [(0, 0, 0, 0)], float)
    sureness = np.array([s.confidence * (s.family is not Family.HEAD) for s in signs] or [0])
    heads = np.array([(s.box.x, s.box.y) for s in symbols if s.family is Family.HEAD] or [(0, 0)], float)
    free: list[Blot] = []
    claimed: dict[Blot, Spaces] = {}  # each with the gap within which a letter frees it
    for blot in blots:
        x, y = blot.box.x, blot.box.y
        inside = ((boxes[:, :2] <= (x, y)) & ((x, y) <= boxes[:, 2:])).all(axis=1)
        has_head = ((blot.box.edges[:2] <= heads) & (heads <= blot.box.edges[2:])).all(axis=1).any()
        if inside.any() or has_head:
            claimed[blot] = SURE_GAP if (sureness[inside] > SURE_SIGN).any() else LETTER_GAP
        else:
            free.append(blot)
    fresh = [blot for blot in free if blot.is_letter]
    while fresh:
        edges = np.array([blot.box.edges for blot in fresh])
        fresh = [blot for blot, gap in claimed.items() if _is_beside(blot.box, edges, gap)]
        claimed = {blot: gap for blot, gap in claimed.items() if blot not in fresh}
        free += fresh
        fresh = [blot for blot in fresh if blot.is_letter]
    return free


def _is_beside(box: Box, letters: Image, gap: Spaces) -> bool:
    gaps = np.maximum(letters[:, 0] - box.right, box.left - letters[:, 2])
    level = (letters[:, 1] - 0.5 < box.y) & (box.y < letters[:, 3] + BELOW_LETTER)
    return bool(((gaps < gap) & level).any()) and box.height < MAX_FREED_HEIGHT
