"""The little note of a metronome mark, which the OCR network does not know."""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np

from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.layout import of_family
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import NOTE_LETTERS, Word
from omrnet.notation.vocabulary import Family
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
_SIGNS = ("metNoteWhole", "metNoteHalfUp", "metNoteQuarterUp", "metNote8thUp", "metNote16thUp")
_LETTERS = dict(zip(_SIGNS, NOTE_LETTERS, strict=True))


def find_notes(blots: Sequence[Blot], symbols: Sequence[Symbol], sure: Thresholds) -> tuple[list[Word], list[Blot]]:
    """The notes among some blots, each with its dot as one word; and the blots that they are made of.

    Where the detector has seen none, its shape may tell.
    """
    believed = [sign for sign in of_family(symbols, Family.METRONOME) if sign.chance_of_family >= sure.metronome_note]
    seen = {sign.box: _LETTERS[sign.name] for sign in believed if sign.name in _LETTERS}
    taken = [blot for blot in blots if any(_is_at(box, blot.box) for box in seen)]
    shaped = {blot: letter for blot in blots if blot not in taken and (letter := note_letter(blot.mask))}
    taken += shaped
    notes = []
    for box, letter in (seen | {blot.box: letter for blot, letter in shaped.items()}).items():
        dots = [blot for blot in blots if _is_dot_of(box, blot)]
        places = [blot.box for blot in dots] + [
            s.box for s in believed if s.name not in _LETTERS and _is_after(box, s.box)
        ]
        notes.append(Word(letter + "." * bool(places), Box.union([box, *places])))
        taken += dots
    return notes, taken


def _is_dot_of(note: Box, blot: Blot) -> bool:
    is_dot = max(blot.box.width, blot.box.height) < MAX_DOT and not blot.is_dash
    return is_dot and _is_after(note, blot.box)


def _is_after(note: Box, dot: Box) -> bool:
    return 0 < dot.x - note.right < MAX_DOT_GAP and note.y < dot.y < note.bottom


def _is_at(note: Box, blot: Box) -> bool:
    return note.holds(blot.x, blot.y) or blot.holds(note.x, note.y)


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
    _, half, quarter, eighth, _ = NOTE_LETTERS
    paper = np.pad(~mask[len(mask) // 2 :], 1, constant_values=True).astype(np.uint8)
    if cv2.connectedComponents(paper, connectivity=4)[0] > 2:
        return half
    return eighth if mask.shape[1] - stem[-1] > MIN_FLAG_WIDTH * FINE else quarter
