"""Hyphens and extenders, read from the ink after each word. Old engravers set both on the baseline."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import partial

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.text import TextRow, Word
from omrnet.preprocess.page import FINE, crop

MAX_HYPHEN_GAP: Spaces = 18.0  # after a syllable that is held for long
MAX_THICKNESS: Spaces = 0.45
MIN_LENGTH: Spaces = 0.2
MIN_ASPECT = 1.4  # a stouter mark is a dot
MIN_LOW_HYPHENS = 3  # on a page
CLEARANCE: Spaces = 0.08  # beside a word, for the fringe of its letters
EXTENDER_LEAD: Spaces = 1.5  # between a word and its extender
# These are in the row's size, which is about the height of an "x".
BAND = (1.15, 0.55)  # above and below the baseline
HYPHEN_RISES = (0.24, 0.9)  # of a raised one
MAX_DROP = 0.35  # of a low line
MAX_LOW_HYPHEN = 1.25  # a longer line is an extender
MAX_RAISED_HYPHEN = 2.6
MIN_EXTENDER = 0.6
STOP_GAP = 0.45  # a dot that is nearer to its word is a full stop


class _Dash(Enum):
    RAISED = auto()
    LOW = auto()
    DOT = auto()  # all that a poor scan leaves of a low hyphen
    LONG = auto()
    STRAY = auto()  # a long line that begins further on: an extender with a break in it, or a hairpin
    STUB = auto()  # a low line that begins at its word


def with_dashes(rows: Sequence[TextRow], ink: Image) -> list[TextRow]:
    """A short line on the baseline is a hyphen on a page that has more of those than of raised ones."""
    dashes = [[set(_dashes_after(row, index, ink)) for index in range(len(row.words))] for row in rows]
    votes = Counter(dash for row in dashes for after in row if _Dash.LONG not in after for dash in after)
    are_low = votes[_Dash.LOW] > max(MIN_LOW_HYPHENS - 1, votes[_Dash.RAISED])
    return [
        replace(
            row, words=tuple(map(partial(_dashed, hyphens_are_low=are_low), row.words, own, [*row.words[1:], None]))
        )
        for row, own in zip(rows, dashes, strict=True)
    ]


def _ends_a_word(word: Word, following: Word | None) -> bool:
    """It has a stop after it, or a capital: a low line there is an extender, however short."""
    is_before_capital = bool(following and following.text[0].isupper() and not word.text.isupper())
    return is_before_capital or word.text[-1] in ",;:!?"


def _dashed(word: Word, after: set[_Dash], following: Word | None, hyphens_are_low: bool) -> Word:
    is_long = _Dash.LONG in after
    is_low = (
        bool(after & {_Dash.LOW, _Dash.DOT})
        and not is_long
        and _Dash.STRAY not in after
        and not _ends_a_word(word, following)
    )
    # Among low hyphens a raised mark is a scrap of something else, unless the network read it too.
    hyphen = (is_low or word.hyphen) if hyphens_are_low else _Dash.RAISED in after
    hyphen = hyphen and (word.text[-1] not in "!?" or bool(word.size))
    return replace(word, hyphen=hyphen, extender=not hyphen and (is_long or _Dash.STUB in after))


def _dashes_after(row: TextRow, index: int, ink: Image) -> Iterator[_Dash]:
    word, size = row.words[index], row.size
    if word.hyphen:  # it was read as a character
        yield _Dash.RAISED
    if word.extender:
        yield from (_Dash.LOW, _Dash.STUB)
    end = min([word.box.right + MAX_HYPHEN_GAP, *(other.box.left for other in row.words[index + 1 : index + 2])])
    gap = Box(word.box.right + CLEARANCE, row.baseline - BAND[0] * size, end - CLEARANCE, row.baseline + BAND[1] * size)
    for mark in _thin_marks(ink, gap):
        rise, length, lead = (row.baseline - mark.y) / size, mark.width / size, mark.left - word.box.right
        is_line = mark.width >= MIN_ASPECT * mark.height
        if HYPHEN_RISES[0] < rise < HYPHEN_RISES[1]:
            if is_line and length < MAX_RAISED_HYPHEN:
                yield _Dash.RAISED
        elif not -MAX_DROP < rise <= HYPHEN_RISES[0]:
            continue
        elif length > MAX_LOW_HYPHEN:
            yield _Dash.LONG if lead < EXTENDER_LEAD else _Dash.STRAY
        elif is_line:
            yield _Dash.LOW
            if length > MIN_EXTENDER and lead < EXTENDER_LEAD:
                yield _Dash.STUB
        elif lead > STOP_GAP * size:
            yield _Dash.DOT


def _thin_marks(ink: Image, gap: Box) -> Iterator[Box]:
    """What crosses the band's edge is music. A bar line or a stem is taken out first, as a hyphen may touch it."""
    band = crop(ink, gap)
    if not band.any():
        return
    _, _, stats, _ = cv2.connectedComponentsWithStats(np.where(band.all(axis=0), 0, band).astype(np.uint8))
    for x, y, width, height, _ in stats[1:].tolist():
        if y > 0 and y + height < len(band) and height <= MAX_THICKNESS * FINE and width >= MIN_LENGTH * FINE:
            yield Box(x, y, x + width, y + height).scaled(1 / FINE).shifted(gap.left, gap.top)
