"""The step of a head, off the staff or crowded."""

import cv2
import numpy as np
import pytest

from omrnet.layout.notes.heads import place_heads
from omrnet.notation.geometry import Box
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage, crop

G = "*clefG2 *k[] *M4/4 "


def plate(ledgers, y, middles=(12,)):
    """A head at a height, and ledger lines that hardly stick out beside it."""
    gray = np.full((30 * FINE, 20 * FINE), 255, np.uint8)
    for height in (middle + line for middle in middles for line in range(-2, 3)):
        crop(gray, Box.centred(10, height, 20, 0.1))[:] = 0
    for height in ledgers:
        crop(gray, Box.centred(10, height, 2.0, 0.25))[:] = 0
    cv2.ellipse(gray, (10 * FINE, round(y * FINE)), (17, 11), -15, 0, 360, (0,), -1)
    page = FlatPage.of(gray, tuple(Staff(0, 20, middle) for middle in middles), np.zeros((30, 20, 2)))
    [head] = place_heads(page, [Symbol("noteheadBlack", Box.centred(10, y, 1.55, 1.15))])
    return head


@pytest.mark.parametrize(
    ("ledgers", "y", "step"),
    [((9.05,), 8.3, 7), ((9,), 8.45, 7), ((8.6,), 8.6, 6), ((8.9, 7.7), 7.7, 8), ((9.1, 8.2), 7.45, 9)],
)
def test_a_head_is_on_a_ledger_line_only_if_the_line_goes_through_it(ledgers, y, step):
    assert plate(ledgers, y).step == step


@pytest.mark.parametrize(("ledgers", "middle"), [((17, 16, 15), 20), ((13, 14, 15), 10)])
def test_a_head_between_two_staves_goes_with_its_ledger_lines(ledgers, middle):
    assert plate(ledgers, 15, (10, 20)).staff.middle == middle
