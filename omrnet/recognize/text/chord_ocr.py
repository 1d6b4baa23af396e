"""The OCR network on one chord symbol that is cut out, held to the grammar of chords."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.harmony import parse_chord
from omrnet.notation.text import RowKind, TextRow
from omrnet.preprocess.page import crop
from omrnet.recognize.text.chord_network import ChordSign
from omrnet.recognize.text.chord_spelling import SIGN_GAP
from omrnet.recognize.text.ocr import HEIGHT, Ocr

MARGIN: Spaces = 0.3  # around the symbol
BEAM = 16
MIN_ODDS = 1e-3
ONE_LETTER = 1.2  # heights of the root, across
LIKELY = 0.5  # the chance that such a reading needs
_CHARACTERS = frozenset("ABCDEFGHIJLMNSTUabdgijlmnostu012345679#♭♯-+°øØΔ△/().,⁴⁵⁶⁷⁹²³ ")


def reread_unsure(ocr: Ocr, gray: Image, rows: Sequence[TextRow], signs: Sequence[ChordSign]) -> list[TextRow]:
    """The chord reader finds symbols better, but the OCR network knows more typefaces. What it mends stays flagged."""
    kept = list(rows)
    for row in rows:
        [word] = row.words
        if row not in kept or row.kind is not RowKind.CHORD or not word.unsure:
            continue
        box = _whole_symbol(word.box, row.size, signs)
        text, chance = read_chord(ocr, gray, box) if box.width > ONE_LETTER * row.size else ("", 0)
        if chance > max(LIKELY, word.weakest) and len(text) > 1:  # a scrap of anything may pass for one letter
            mended = replace(row, words=(replace(word, text=text, box=box, confidence=chance),))
            kept = [each for each in kept if not box.holds(each.words[0].box.x, each.words[0].box.y)] + [mended]
    return kept


def _whole_symbol(box: Box, height: Spaces, signs: Sequence[ChordSign]) -> Box:
    """With the signs that follow it closely, which the grammar may have left off."""
    for sign in sorted(signs, key=lambda sign: sign.box.left):
        if box.left < sign.box.left < box.right + SIGN_GAP * height and box.top < sign.box.y < box.bottom:
            box = Box.union([box, sign.box])
    return box


def read_chord(ocr: Ocr, gray: Image, box: Box) -> tuple[str, float]:
    """The likeliest text in a box that spells a chord, and its chance."""
    piece = crop(gray, box.grown(MARGIN))
    strip = cv2.resize(piece, (round(piece.shape[1] * HEIGHT / len(piece)), HEIGHT), interpolation=cv2.INTER_AREA)
    classes = _chord_classes(ocr)
    chances = _texts(ocr.odds(strip)[:, classes], [ocr.alphabet[index].strip() for index in classes])
    chords = (item for item in chances.items() if parse_chord(item[0]))
    return max(chords, key=lambda item: item[1], default=("", 0.0))


@lru_cache(maxsize=1)
def _chord_classes(ocr: Ocr) -> list[int]:
    return [index for index, character in enumerate(ocr.alphabet) if not character or character in _CHARACTERS]


def _texts(odds: Floats, alphabet: list[str]) -> dict[str, float]:
    """CTC's beam search. A state is a text with its last step's character, which is "" for a blank."""
    beam = {("", ""): 1.0}
    for step in odds:
        longer: dict[tuple[str, str], float] = defaultdict(float)
        for index in np.flatnonzero(step >= min(MIN_ODDS, step.max())):
            for (text, last), chance in beam.items():
                character = alphabet[index]
                longer[text + character * (character != last), character] += chance * float(step[index])
        beam = dict(heapq.nlargest(BEAM, longer.items(), key=lambda item: item[1]))
    chances: dict[str, float] = defaultdict(float)
    for (text, _), chance in beam.items():
        chances[text] += chance
    return chances
