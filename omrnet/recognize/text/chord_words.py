"""A second opinion on chord symbols: the OCR network's words, held to the grammar of chords."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.notation.chord_signs import ROOTS
from omrnet.notation.geometry import Box
from omrnet.notation.harmony import parse_chord
from omrnet.notation.text import RowKind, TextRow, Word

SUFFIX_GAP = 1.3  # row sizes between a root and its figure, with a minus between
PHRASE_GAP = 1.1  # row sizes between the words of a phrase
MOSTLY_CHORDS = 0.6  # of a row's words; the rest may be directions
SURE_READING = 0.9
_LOOKALIKES = str.maketrans("c", "C")  # alone, a letter shows no case


def with_second_opinion(chords: Sequence[TextRow], read: Sequence[TextRow]) -> list[TextRow]:
    """A chord that the OCR network is sure of stands in for one that the chord reader missed or doubted."""
    kept = list(chords)
    for offer in (offer for row in read for offer in chords_among(row)):
        [word] = offer.words
        rivals = [row for row in kept if row.words[0].box.meets(word.box)]
        if word.weakest >= SURE_READING and all(_gives_way(row, word) for row in rivals):
            kept = [row for row in kept if row not in rivals] + [offer]
    return kept


def without_initials(chords: Sequence[TextRow], rows: Sequence[TextRow]) -> list[TextRow]:
    """A lone capital that begins a longer word, as in "D.C.", is no chord."""
    words = [w for row in rows for w in row.words if sum(map(str.isalpha, w.text)) > 1 and not parse_chord(w.text)]

    def is_initial(row: TextRow) -> bool:
        [letter] = row.words
        own = (word for word in words if word.box.holds(letter.box.x, letter.box.y) and not word.unsure)
        return letter.text in ROOTS and any(word.text[0] == letter.text for word in own)

    return [row for row in chords if not is_initial(row)]


def _gives_way(row: TextRow, word: Word) -> bool:
    """Where the rival reaches further, it has a raised figure or a flat that was not in the OCR's row."""
    [rival] = row.words
    if row.kind is not RowKind.CHORD:
        return True
    slack = row.size / 3
    is_shorter = rival.box.right < word.box.right - slack and word.text.startswith(rival.text)
    return is_shorter or (rival.unsure and abs(rival.box.right - word.box.right) < slack)


def chords_among(row: TextRow) -> Iterator[TextRow]:
    words = list(_joined(row)) if row.kind is RowKind.WORDS else []
    chords = [word for word in words if parse_chord(word.text)]
    for chord in chords:
        gaps = (max(o.box.left - chord.box.right, chord.box.left - o.box.right) for o in words if o not in chords)
        in_prose = len(chords) < MOSTLY_CHORDS * len(words) or any(gap < PHRASE_GAP * row.size for gap in gaps)
        yield TextRow((replace(chord, in_prose=in_prose),), row.baseline, row.baseline - chord.box.top, RowKind.CHORD)


def _joined(row: TextRow) -> Iterator[Word]:
    """The reader of words parts "G-7" at its minus."""
    text = ""
    boxes: list[Box] = []
    for word, following in pairwise([*row.words, None]):
        assert word
        text, boxes = text + word.text + "-" * word.hyphen, [*boxes, word.box]
        if not (
            following and following.text[0].isdigit() and following.box.left - word.box.right < SUFFIX_GAP * row.size
        ):
            yield replace(word, text=text[0].translate(_LOOKALIKES) + text[1:], box=Box.union(boxes))
            text, boxes = "", []
