"""The separate pieces of ink on a page that could be letters, and the rows that they stand in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import Word
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.recognize.text.metronome import note_letter

LETTER_HEIGHT: tuple[Spaces, Spaces] = (0.62, 9.0)
MAX_LETTER_WIDTH = 5.0  # heights: a few letters run together, but no slur is so stout
MIN_FILL = 0.17  # of its box, that a letter inks
MAX_DASH_HEIGHT: Spaces = 0.3
MIN_AREA = 7  # pixels
LETTER_GAP: Spaces = 0.5  # a symbol this close beside a letter is a letter too
SURE_SIGN = 0.9
SURE_GAP: Spaces = 0.15  # the same, for a symbol that the detector is sure of
SAME_BASELINE: Spaces = 0.3
BRACKET_REACH: Spaces = 2.2  # left of a staff
MAX_NAME_HEIGHT: Spaces = 3.0  # a taller blot beside a staff is a brace or bracket
MAX_BLOTS = 6000  # on a page; more is a picture or dirt, and only the largest are kept
MIN_DASH_ASPECT = 1.8  # a stouter mark is a full stop
MAX_SCRAP_HEIGHT: Spaces = LETTER_HEIGHT[0] * 1.5  # of an accent or a comma
ACCENT_RISE = 1.9  # row sizes above the baseline, on a capital
COMMA_DROP = 0.45  # row sizes below it
SCRAP_LEVEL = 0.7  # row sizes above it: of two rows, a scrap goes to the one where it is nearer to this
MAX_HYPHEN_RISE = 0.8  # row sizes; a higher dash is an accent
MAX_SCRAP_WIDTH = 1.2  # row sizes; a wider one is a piece of a slur
MAX_DOT: Spaces = 0.6  # the size of a metronome note's dot
MAX_DOT_GAP: Spaces = 0.9  # from that note
ON_THE_ROW: Spaces = 0.8  # between a metronome note's foot and its row's baseline
MIN_EQUALS_GAP: Spaces = 0.15  # between the bars of an equals sign, at least
MAX_EQUALS_GAP: Spaces = 0.7  # and at most
FLUSH: Spaces = 0.2  # between the ends of those bars
MIN_FRAME: Spaces = 1.5  # the side of a box with a letter in it
MIN_FRAME_COVER = 0.75  # of each side; a round letter touches less
BELOW_LETTER: Spaces = 0.3  # where the middle of a comma may lie
MAX_FREED_HEIGHT: Spaces = 4.0  # a taller symbol is no letter, whatever it touches
MAX_TAIL = 1.1  # row sizes by which a "g" hangs below the baseline
MAX_TAIL_GAP = 1.2  # row sizes between such a letter and the rest of its row
MAX_TALLNESS = 3  # row sizes: a capital, or a "j"
_ENDS = (Family.CURVE, Family.HAIRPIN, Family.VOLTA, Family.STEM, Family.BARLINE)  # their boxes reach over bare paper


@dataclass(eq=False)
class Blot:
    box: Box
    mask: Image
    framed: bool = False

    @property
    def is_dash(self) -> bool:
        return self.box.height <= MAX_DASH_HEIGHT and self.box.width >= MIN_DASH_ASPECT * self.box.height

    @property
    def is_letter(self) -> bool:
        box = self.box
        stout = box.width <= MAX_LETTER_WIDTH * box.height and self.mask.mean() >= MIN_FILL
        return LETTER_HEIGHT[0] <= box.height <= LETTER_HEIGHT[1] and stout


@dataclass(eq=False)
class BlotRow:
    """``blots`` are letters with their accents and stops; hyphens and extenders are the ``dashes``."""

    baseline: Spaces
    size: Spaces
    blots: list[Blot]
    dashes: list[Blot] = field(default_factory=list)
    notes: list[Word] = field(default_factory=list)  # which may begin metronome marks


def find_rows(page: FlatPage, symbols: Sequence[Symbol]) -> list[BlotRow]:
    every = _blots(page)
    notes = {blot: letter for blot in every if (letter := note_letter(blot.mask))}
    blots = _without_symbols([blot for blot in every if blot not in notes], symbols)
    dashes = [blot for blot in blots if blot.is_dash]
    rows = _rows([blot for blot in blots if blot.is_letter])
    for blot in (blot for blot in blots if not blot.is_letter and blot.box.height < MAX_SCRAP_HEIGHT):
        near = [row for row in rows if -ACCENT_RISE * row.size < blot.box.y - row.baseline < COMMA_DROP * row.size]
        for row in sorted(near, key=lambda row: abs(row.baseline - SCRAP_LEVEL * row.size - blot.box.y)):
            if blot.is_dash and any(_makes_equals(blot.box, other.box) for other in dashes):
                row.blots.append(blot)
                break
            if blot.is_dash and blot.box.y > row.baseline - MAX_HYPHEN_RISE * row.size:
                row.dashes.append(blot)
                break
            if blot.box.width < MAX_SCRAP_WIDTH * row.size and any(
                _gap(blot.box, other.box) < 0.5 * row.size for other in row.blots
            ):
                row.blots.append(blot)
                break
    for note, letter in notes.items():
        dots = [
            b
            for b in every
            if max(b.mask.shape) < MAX_DOT * FINE
            and not b.is_dash
            and 0 < b.box.x - note.box.right < MAX_DOT_GAP
            and note.box.y < b.box.y < note.box.bottom
        ]
        for row in (row for row in rows if abs(row.baseline - note.box.bottom) < ON_THE_ROW):
            row.notes.append(Word(letter + "." * bool(dots), Box.union(blot.box for blot in (note, *dots))))
            row.blots = [blot for blot in row.blots if blot not in dots]
    return rows


def _makes_equals(a: Box, b: Box) -> bool:
    return (
        MIN_EQUALS_GAP < abs(a.y - b.y) < MAX_EQUALS_GAP
        and abs(a.left - b.left) < FLUSH
        and abs(a.right - b.right) < FLUSH
        and a.width < 2
    )


def _gap(a: Box, b: Box) -> Spaces:
    return max(a.left - b.right, b.left - a.right)


def _blots(page: FlatPage) -> list[Blot]:
    """Whatever reaches a staff is music."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(page.ink)
    blots = []
    for label in np.argsort(-stats[:, 4])[:MAX_BLOTS].tolist():
        x, y, width, height, area = stats[label].tolist()
        box = Box(x, y, x + width, y + height).scaled(1 / FINE)
        reach = BRACKET_REACH if box.height > MAX_NAME_HEIGHT else 0.5
        on_staff = any(
            s.top < box.bottom and box.top < s.bottom and s.left - reach < box.right and box.left < s.right + 1
            for s in page.staves
        )
        if label and area >= MIN_AREA and not on_staff and box.height <= LETTER_HEIGHT[1]:
            blots.append(Blot(box, labels[y : y + height, x : x + width] == label))
    frames = [blot for blot in blots if _is_frame(blot)]
    for blot in blots:
        blot.framed = any(
            f.box.left < blot.box.left < f.box.right and f.box.top < blot.box.top < f.box.bottom for f in frames
        )
    return [blot for blot in blots if blot not in frames]


def _is_frame(blot: Blot) -> bool:
    mask = blot.mask
    sides = (mask[:3].any(axis=0), mask[-3:].any(axis=0), mask[:, :3].any(axis=1), mask[:, -3:].any(axis=1))
    return (
        min(mask.shape) > MIN_FRAME * FINE
        and not mask[6:-6, 6:-6].any()
        and all(side.mean() > MIN_FRAME_COVER for side in sides)
    )


def _without_symbols(blots: list[Blot], symbols: Sequence[Symbol]) -> list[Blot]:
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


def _rows(letters: list[Blot]) -> list[BlotRow]:
    """The baseline that most letters stand on makes a row; letters with a tail join the row that they cross."""
    rows = []
    while letters:
        bottoms, heights = (np.array([getattr(blot.box, edge) for blot in letters]) for edge in ("bottom", "height"))
        order = np.sort(bottoms)
        support = np.searchsorted(order, order + SAME_BASELINE / 2) - np.searchsorted(order, order - SAME_BASELINE / 2)
        baseline = float(order[support.argmax()])
        standing = abs(bottoms - baseline) <= SAME_BASELINE
        size = float(np.percentile(heights[standing], 25))
        own = [
            blot
            for blot, stands in zip(letters, standing, strict=True)
            if stands and blot.box.height < MAX_TALLNESS * size
        ]
        own = own or [letters[int(standing.argmax())]]
        for _ in range(3):
            crossing = (
                b
                for b in letters
                if b.box.top < baseline - size / 2 and -size / 2 < b.box.bottom - baseline < MAX_TAIL * size
            )
            tails = [b for b in crossing if b not in own and b.box.height < MAX_TALLNESS * size]
            own += [b for b in tails if any(_gap(b.box, other.box) < MAX_TAIL_GAP * size for other in own)]
        rows.append(BlotRow(baseline, size, own))
        taken = set(own)
        letters = [blot for blot in letters if blot not in taken]
    return rows
