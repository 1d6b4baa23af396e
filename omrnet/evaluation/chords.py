"""The chord reader against the general OCR network held to the grammar of chords, on generated symbols."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from omrnet.notation.harmony import Harmony, parse_chord
from omrnet.notation.text import RowKind
from omrnet.recognize.text.chord_network import ChordNetwork
from omrnet.recognize.text.chord_ocr import read_chord, reread_unsure
from omrnet.recognize.text.chord_spelling import chord_rows
from omrnet.recognize.text.ocr import Ocr
from omrnet.synthesis.chords.sheets import ChordSheet


def compare_readers(sheets: Iterable[ChordSheet], ours: ChordNetwork, ocr: Ocr) -> Counter[str]:
    """Counts the ``symbols``, and those that each reader gives the right meaning.

    The chord reader has to find them on the whole sheet. The OCR network alone is given each one cut out.
    """
    counts: Counter[str] = Counter()
    for sheet in sheets:
        signs = ours.find(sheet.image)
        alone = [row for row in chord_rows(signs, []) if row.kind is RowKind.CHORD]
        readers = {"chord reader": alone, "both": reread_unsure(ocr, sheet.image, alone, signs)}
        for label in (label for label in sheet.chords if parse_chord(label.name)):
            meaning = _meaning(label.name)
            counts["symbols"] += 1
            counts["OCR with grammar"] += _meaning(read_chord(ocr, sheet.image, label.box)[0]) == meaning
            for reader, rows in readers.items():
                words = (word for row in rows for word in row.words if label.box.holds(word.box.x, word.box.y))
                counts[reader] += [_meaning(word.text) for word in words] == [meaning]
    return counts


def _meaning(text: str) -> Harmony | None:
    chord = parse_chord(text)
    return chord and replace(chord, suffix="")
