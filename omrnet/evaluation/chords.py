"""The chord reader against the general OCR network held to the grammar of chords, on generated symbols."""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.harmony import Harmony, parse_chord
from omrnet.notation.text import RowKind
from omrnet.preprocess.page import crop
from omrnet.recognize.text.chord_network import ChordNetwork
from omrnet.recognize.text.chord_spelling import chord_rows
from omrnet.recognize.text.ocr import HEIGHT, Ocr
from omrnet.synthesis.chords.sheets import ChordSheet

MARGIN: Spaces = 0.3  # around the symbol that the OCR network is given
BEAM = 32
MIN_ODDS = 1e-4
_CHARACTERS = frozenset("ABCDEFGHIJLMNSTUabdgijlmnostu012345679#♭♯-+°øØΔ△/().,⁴⁵⁶⁷⁹²³ ")


def compare_readers(sheets: Iterable[ChordSheet], ours: ChordNetwork, ocr: Ocr) -> Counter[str]:
    """Counts the ``symbols``, and those that each reader gives the right meaning.

    The chord reader has to find them on the whole sheet. The OCR network is given each one cut out.
    """
    counts: Counter[str] = Counter()
    for sheet in sheets:
        found = [row.words[0] for row in chord_rows(ours.find(sheet.image), []) if row.kind is RowKind.CHORD]
        for label in (label for label in sheet.chords if parse_chord(label.name)):
            texts = [word.text for word in found if label.box.holds(word.box.x, word.box.y)]
            counts["symbols"] += 1
            counts["chord reader"] += [_meaning(text) for text in texts] == [_meaning(label.name)]
            counts["OCR with grammar"] += _meaning(_best_chord(ocr, sheet.image, label.box)) == _meaning(label.name)
    return counts


def _meaning(text: str) -> Harmony | None:
    chord = parse_chord(text)
    return chord and replace(chord, suffix="")


def _best_chord(ocr: Ocr, sheet: Image, box: Box) -> str:
    piece = crop(sheet, box.grown(MARGIN))
    strip = cv2.resize(piece, (round(piece.shape[1] * HEIGHT / len(piece)), HEIGHT), interpolation=cv2.INTER_AREA)
    classes = [index for index, character in enumerate(ocr.alphabet) if not character or character in _CHARACTERS]
    texts = _likeliest_texts(ocr.odds(strip)[:, classes], [ocr.alphabet[index] for index in classes])
    return next((text for text in texts if parse_chord(text)), "")


def _likeliest_texts(odds: Floats, alphabet: list[str]) -> list[str]:
    """CTC's beam search. A state is a text with its last step's character, which is "" for a blank."""
    beam = {("", ""): 1.0}
    for step in odds:
        longer: dict[tuple[str, str], float] = defaultdict(float)
        for index in np.flatnonzero(step >= min(MIN_ODDS, step.max())):
            for (text, last), chance in beam.items():
                character = alphabet[index]
                longer[text + character * (character != last), character] += chance * float(step[index])
        beam = dict(heapq.nlargest(BEAM, longer.items(), key=lambda item: item[1]))
    return [text for text, _ in beam]
