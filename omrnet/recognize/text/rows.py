"""The rows that letters stand in, with their accents, stops and hyphens."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.preprocess.page import FINE
from omrnet.recognize.text.blots import LETTER_HEIGHT, Blot

SAME_BASELINE: Spaces = 0.3
MAX_SCRAP_HEIGHT: Spaces = LETTER_HEIGHT[0] * 1.5  # of an accent or a comma
ACCENT_RISE = 1.9  # row sizes above the baseline, on a capital
COMMA_DROP = 0.45  # row sizes below it
SCRAP_LEVEL = 0.7  # row sizes above it: of two rows, a scrap goes to the one where it is nearer to this
MAX_HYPHEN_RISE = 0.8  # row sizes; a higher dash is an accent
MAX_SCRAP_WIDTH = 1.2  # row sizes; a wider one is a piece of a slur
MIN_EQUALS_GAP: Spaces = 0.15  # between the bars of an equals sign, at least
MAX_EQUALS_GAP: Spaces = 0.7  # and at most
MAX_EQUALS_REACH: Spaces = 2.5  # to its number
FLUSH: Spaces = 0.2  # between the ends of those bars
MAX_TAIL = 1.1  # row sizes by which a "g" hangs below the baseline
MAX_TAIL_GAP = 1.2  # row sizes between such a letter and the rest of its row
MAX_LOOP_WIDTH = 1.5  # row sizes, of the lower half of a "g"
MIN_BOWL_LIFT = 0.15  # row sizes from the baseline to its upper half
LONG_ROW = 10  # letters, which leave no doubt that it is text
MIN_RISE, MAX_CAPITAL = 0.7, 2.0  # row sizes from the baseline to a letter's top
CUT = (1.7, 0.6)  # row sizes above and below the baseline
MIN_CUT_WIDTH = 0.5  # row sizes; a narrower piece is a stem or a bar line
LETTER_GAP = 0.4  # row sizes between the letters of a word
MAX_TALLNESS = 3  # row sizes: a capital, or a "j"


@dataclass(eq=False)
class BlotRow:
    """``blots`` are letters with their accents and stops; hyphens and extenders are the ``dashes``."""

    baseline: Spaces
    size: Spaces
    blots: list[Blot]
    dashes: list[Blot] = field(default_factory=list)


def find_rows(blots: Sequence[Blot], disputed: Sequence[Blot] = ()) -> list[BlotRow]:
    """A ``disputed`` blot is a letter only if it stands in a long row."""
    dashes = [blot for blot in blots if blot.is_dash]
    rows = _rows([blot for blot in blots if blot.is_letter])
    for row in (row for row in rows if len(row.blots) >= LONG_ROW):
        row.blots += [blot for blot in disputed if _stands_in(row, blot.box)]
    rows = _without_strays(rows)
    tails = _join_broken_tails(rows, blots)
    rows = [row for row in rows if row.blots]
    for blot in (b for b in blots if not b.is_letter and b.box.height < MAX_SCRAP_HEIGHT and b not in tails):
        near = [row for row in rows if -ACCENT_RISE * row.size < blot.box.y - row.baseline < COMMA_DROP * row.size]
        for row in sorted(near, key=lambda row: abs(row.baseline - SCRAP_LEVEL * row.size - blot.box.y)):
            if blot.is_dash and any(_makes_equals(blot.box, other.box) for other in dashes):
                if any(_gap(blot.box, other.box) < MAX_EQUALS_REACH for other in row.blots):
                    row.blots.append(blot)
                    break
                continue
            if blot.is_dash and blot.box.y > row.baseline - MAX_HYPHEN_RISE * row.size:
                row.dashes.append(blot)
                break
            if blot.box.width < MAX_SCRAP_WIDTH * row.size and any(
                _gap(blot.box, other.box) < 0.5 * row.size for other in row.blots
            ):
                row.blots.append(blot)
                break
    return rows


def touching_letters(row: BlotRow, ink: Image, blots: Sequence[Blot]) -> list[Blot]:
    """Letters that a stem or a slur joins to the music are cut loose at the edges of a long row."""
    if len(row.blots) < LONG_ROW:
        return []
    top = max(0, round((row.baseline - CUT[0] * row.size) * FINE))
    band = ink[top : round((row.baseline + CUT[1] * row.size) * FINE)]
    _, labels, stats, _ = cv2.connectedComponentsWithStats(band)
    level = [blot.box for blot in blots if blot.box.top < row.baseline and blot.box.bottom > top / FINE]
    found = []
    for label, (x, y, width, height, _) in enumerate(stats[1:].tolist(), 1):
        box = Box(x, top + y, x + width, top + y + height).scaled(1 / FINE)
        is_new = box.width > MIN_CUT_WIDTH * row.size and not any(other.holds(box.x, box.y) for other in level)
        if is_new and _hangs_in(row, box) and any(_gap(box, other.box) < LETTER_GAP * row.size for other in row.blots):
            found.append(Blot(box, labels[y : y + height, x : x + width] == label))
    return [blot for blot in found if blot.is_letter]


def _stands_in(row: BlotRow, box: Box) -> bool:
    return abs(box.bottom - row.baseline) < SAME_BASELINE and box.height < MAX_CAPITAL * row.size


def _without_strays(rows: list[BlotRow]) -> list[BlotRow]:
    """A word whose letters all hang or touch, as "ja" may, makes a row of its own beside its real one."""
    kept: list[BlotRow] = []
    for row in sorted(rows, key=lambda row: -len(row.blots)):
        hosts = (host for host in kept if len(host.blots) >= LONG_ROW > len(row.blots))
        if host := next((host for host in hosts if all(_hangs_in(host, blot.box) for blot in row.blots)), None):
            host.blots += row.blots
        else:
            kept.append(row)
    return kept


def _join_broken_tails(rows: Sequence[BlotRow], blots: Sequence[Blot]) -> set[Blot]:
    """Worn type parts a "g" from its loop, which is then a scrap or a row of its own. Gives those that were joined."""
    long = [row for row in rows if len(row.blots) >= LONG_ROW]
    placed = {blot for row in long for blot in row.blots}
    loose = [blot for blot in blots if blot not in placed and not blot.is_dash]
    tails: set[Blot] = set()
    for row in long:
        own = [blot for blot in loose if blot not in tails and _is_tail_in(row, blot.box)]
        row.blots += own
        tails.update(own)
    for row in (row for row in rows if row not in long):
        row.blots = [blot for blot in row.blots if blot not in tails]
    return tails


def _is_tail_in(row: BlotRow, box: Box) -> bool:
    """It lies under a letter that stops short of the baseline."""
    rise, drop = (row.baseline - box.top) / row.size, (box.bottom - row.baseline) / row.size
    if rise > MIN_RISE or not 0 < drop < MAX_TAIL or box.width > MAX_LOOP_WIDTH * row.size:
        return False
    bowls = (blot.box for blot in row.blots if blot.box.bottom < row.baseline - MIN_BOWL_LIFT * row.size)
    return any(_gap(box, bowl) < 0 for bowl in bowls)


def _hangs_in(row: BlotRow, box: Box) -> bool:
    rise, drop = (row.baseline - box.top) / row.size, (box.bottom - row.baseline) / row.size
    return MIN_RISE < rise < MAX_CAPITAL and -MIN_RISE / 2 < drop < MAX_TAIL


def _makes_equals(a: Box, b: Box) -> bool:
    return (
        MIN_EQUALS_GAP < abs(a.y - b.y) < MAX_EQUALS_GAP
        and abs(a.left - b.left) < FLUSH
        and abs(a.right - b.right) < FLUSH
        and a.width < 2
    )


def _gap(a: Box, b: Box) -> Spaces:
    return max(a.left - b.right, b.left - a.right)


def _rows(letters: list[Blot]) -> list[BlotRow]:
    """The baseline that most letters stand on makes a row; letters with a tail join the row that they cross."""
    rows = []
    tops, bottoms = np.reshape([(blot.box.top, blot.box.bottom) for blot in letters], (-1, 2)).T
    while letters:
        heights = bottoms - tops
        order = np.sort(bottoms)
        support = np.searchsorted(order, order + SAME_BASELINE / 2) - np.searchsorted(order, order - SAME_BASELINE / 2)
        baseline = float(order[support.argmax()])
        standing = abs(bottoms - baseline) <= SAME_BASELINE
        size = float(np.percentile(heights[standing], 25))
        fits, drops = heights < MAX_TALLNESS * size, bottoms - baseline
        own = list(compress(letters, standing & fits)) or [letters[int(standing.argmax())]]
        crossing = fits & (tops < baseline - size / 2) & (-size / 2 < drops) & (drops < MAX_TAIL * size)
        tails = list(compress(letters, crossing))
        for _ in range(3):
            tails = [blot for blot in tails if blot not in own]
            own += [b for b in tails if any(_gap(b.box, other.box) < MAX_TAIL_GAP * size for other in own)]
        rows.append(BlotRow(baseline, size, own))
        taken = set(own)
        is_left = [blot not in taken for blot in letters]
        letters, tops, bottoms = list(compress(letters, is_left)), tops[is_left], bottoms[is_left]
    return rows
