"""The little note of a metronome mark, which the OCR network does not know."""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.text import NOTE_LETTERS, Word
from omrnet.preprocess.page import FINE
from omrnet.recognize.text.blots import Blot

NOTE_HEIGHT: tuple[Spaces, Spaces] = (1.5, 4.5)
MIN_HEAD_WIDTH: Spaces = 0.45
MAX_STEM_WIDTH: Spaces = 0.3
MIN_FLAG_WIDTH: Spaces = 0.3
STEM_COVER = 0.85  # of its rows, that a stem's column inks
ABOVE_HEAD = 0.56  # of a note's height, from the top
MIN_HEAD_FILL = 0.25  # of the corner where the head is; an open head inks more than an "l" does
MAX_DOT: Spaces = 0.6  # the size of the note's dot
MAX_DOT_GAP: Spaces = 0.9  # from the note


def find_notes(blots: Sequence[Blot]) -> tuple[list[Word], list[Blot]]:
    """The notes among some blots, each with its dot as one word; and the blots that they are made of."""
    notes: list[Word] = []
    taken: list[Blot] = []
    for note in blots:
        if letter := note_letter(note.mask):
            dots = [blot for blot in blots if _is_dot_of(note.box, blot)]
            notes.append(Word(letter + "." * bool(dots), Box.union(blot.box for blot in (note, *dots))))
            taken += [note, *dots]
    return notes, taken


def _is_dot_of(note: Box, blot: Blot) -> bool:
    is_dot = max(blot.box.width, blot.box.height) < MAX_DOT and not blot.is_dash
    return is_dot and 0 < blot.box.x - note.right < MAX_DOT_GAP and note.y < blot.box.y < note.bottom


def note_letter(mask: Image) -> str | None:
    """The note that a piece of ink is, if it is a head low on the left of a tall stem."""
    third = len(mask) // 3
    stem = np.flatnonzero(mask[third // 3 : 2 * third + 1].mean(axis=0) > STEM_COVER)
    if not (NOTE_HEIGHT[0] <= len(mask) / FINE <= NOTE_HEIGHT[1] and len(stem)):
        return None
    if stem[0] < MIN_HEAD_WIDTH * FINE or np.ptp(stem) > MAX_STEM_WIDTH * FINE:
        return None
    # A "d" has its bowl up to half its height or more, and a serif at the top.
    if mask[: round(ABOVE_HEAD * len(mask)), : stem[0] - 2].any() or mask[-third:, : stem[0]].mean() < MIN_HEAD_FILL:
        return None
    half, quarter, eighth = NOTE_LETTERS
    paper = np.pad(~mask[len(mask) // 2 :], 1, constant_values=True).astype(np.uint8)
    if cv2.connectedComponents(paper, connectivity=4)[0] > 2:
        return half
    return eighth if mask.shape[1] - stem[-1] > MIN_FLAG_WIDTH * FINE else quarter
