"""The separate pieces of ink on a page that could be letters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.components import components_of
from omrnet.preprocess.page import FINE, crop

LETTER_HEIGHT: tuple[Spaces, Spaces] = (0.62, 9.0)
MAX_LETTER_WIDTH = 5.0  # heights: a few letters run together, but no slur is so stout
MAX_STROKE_PITCH = 1.5  # heights from one stroke of a word to the next; a hairpin or a beam has too few strokes
MAX_ONE_LETTER = 2.0  # heights across
MIN_FILL = 0.17  # of its box, that a letter inks
MAX_DASH_HEIGHT: Spaces = 0.3
MIN_AREA = 7  # pixels
LETTER_GAP: Spaces = 0.5  # a symbol this close beside a letter is a letter too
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

    @cached_property
    def is_letter(self) -> bool:
        """Or several that touch."""
        aspect = self.box.width / self.box.height
        if not LETTER_HEIGHT[0] <= self.box.height <= LETTER_HEIGHT[1] or aspect > MAX_LETTER_WIDTH:
            return False
        is_stout = bool(np.count_nonzero(self.mask) >= MIN_FILL * self.mask.size)
        return is_stout and (aspect <= MAX_ONE_LETTER or MAX_STROKE_PITCH * (self._strokes - 1) >= aspect)

    @property
    def _strokes(self) -> int:
        """The most that a level line crosses."""
        return int(np.count_nonzero(np.diff(self.mask, prepend=False, append=False), axis=1).max()) // 2


def find_blots(ink: Image, staves: Sequence[Staff]) -> list[Blot]:
    """Whatever reaches a staff is music."""
    ink = ink.copy()
    for staff in staves:  # filled in, it has far fewer outlines to follow
        crop(ink, Box(staff.left, staff.top, staff.right, staff.bottom).grown(-1 / FINE))[:] = 255
    pieces = components_of(ink)
    left, top, across, down = np.reshape([piece[:4] for piece in pieces], (-1, 4)).T / FINE
    reach = np.where(down > MAX_NAME_HEIGHT, BRACKET_REACH, 0.5)
    is_kept = (across * down * FINE**2 > MIN_AREA - 1) & (down <= LETTER_HEIGHT[1])
    for s in staves:
        is_kept &= ~((s.top < top + down) & (top < s.bottom) & (s.left - reach < left + across) & (left < s.right + 1))
    masks = {piece: piece.mask_in(ink) for piece in compress(pieces, is_kept)}
    areas = Counter({piece: int(np.count_nonzero(mask)) for piece, mask in masks.items()})
    blots = []
    for piece in (piece for piece, area in areas.most_common(MAX_BLOTS) if area >= MIN_AREA):
        (x, y, width, height, _), mask = piece, masks[piece]
        is_frame = min(height, width) > MIN_FRAME * FINE and (_is_square(mask) or _is_ring(mask))
        blots.append(Blot(Box(x, y, x + width, y + height).scaled(1 / FINE), mask, is_frame))
    return blots


def are_inside(boxes: Sequence[Box], areas: Sequence[Box], margin: Spaces = 0) -> NDArray[np.bool_]:
    """For each box, whether its middle lies in one of the areas."""
    return np.asarray(_middles_within(boxes, [area.grown(margin) for area in areas] if margin else areas).any(axis=1))


def _middles_within(boxes: Sequence[Box], areas: Sequence[Box]) -> NDArray[np.bool_]:
    xs, ys = np.reshape([(box.x, box.y) for box in boxes], (-1, 2)).T[..., None]
    left, top, right, bottom = np.reshape([area.edges for area in areas], (-1, 4)).T
    return np.asarray((left < xs) & (xs < right) & (top < ys) & (ys < bottom))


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


def without_symbols(blots: list[Blot], symbols: Sequence[Symbol], sure: Thresholds) -> list[Blot]:
    """The detector sees a "p" or an "f" in many words; a blot that it claims stays if a free letter touches it."""
    signs = [symbol for symbol in symbols if symbol.family not in _ENDS]
    boxes = [blot.box for blot in blots]
    in_sign = are_inside(boxes, [sign.box for sign in signs])
    in_sure = are_inside(boxes, [s.box for s in signs if s.confidence > sure.no_letter and s.family is not Family.HEAD])
    with_head = _middles_within([s.box for s in symbols if s.family is Family.HEAD], boxes).any(axis=0)
    free: list[Blot] = []
    claimed: dict[Blot, Spaces] = {}  # each with the gap within which a letter frees it
    for blot, is_claimed, is_sure in zip(blots, in_sign | with_head, in_sure, strict=True):
        if is_claimed:
            claimed[blot] = SURE_GAP if is_sure else LETTER_GAP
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
