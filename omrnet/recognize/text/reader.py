"""All the text of a page: a PDF's own first, then chord symbols, and the OCR network for the ink that is left."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import of_family
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import NOTE_LETTERS, Glyph, RowKind, TextRow, Word
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage
from omrnet.recognize.text.blots import Blot, are_inside, find_blots
from omrnet.recognize.text.chord_network import ChordNetwork, ChordSign
from omrnet.recognize.text.chord_ocr import reread_unsure
from omrnet.recognize.text.chord_spelling import chord_rows
from omrnet.recognize.text.chord_words import with_second_opinion, without_initials
from omrnet.recognize.text.dashes import with_dashes
from omrnet.recognize.text.metronome import find_notes
from omrnet.recognize.text.ocr import Ocr
from omrnet.recognize.text.typeset import FRINGE, Typeset
from omrnet.recognize.text.words import read_rows

CAPITAL_HEIGHT: tuple[Spaces, Spaces] = (0.8, 3.6)  # of a root's letter or a figure
LETTER_GAP: Spaces = 0.45  # a blot with another so close on its left begins no word
MAX_SUFFIX = 3.0  # heights of the root, after the last letter that is typed
DIAGRAM_MARGIN: Spaces = 1.0  # for its noughts, crosses and fingers
METRONOME_GAP: Spaces = 4.0  # between the note and the number, with or without an "=" seen
ON_THE_ROW: Spaces = 0.8  # between a metronome note's foot and its row's baseline
FRAME_SLACK: Spaces = 1.5  # in width and height together
_MAY_BE_TEXT = (Family.FINGERING, Family.TUPLET, Family.ACCIDENTAL, Family.METER, Family.BAR_NUMBER, Family.ENDING)


class TextReader:
    def __init__(self, chords: ChordNetwork | None, ocr: Ocr, sure: Thresholds) -> None:
        self._chords, self._ocr, self._sure = chords, ocr, sure

    def read(self, page: FlatPage, symbols: Sequence[Symbol], glyphs: Sequence[Glyph] = ()) -> list[TextRow]:
        """``glyphs`` are those of the PDF page that was flattened."""
        frames = [sign.box for sign in of_family(symbols, Family.FRAME) if sign.confidence >= self._sure.frame]
        seen, symbols = symbols, _apart_from_text(symbols, frames)
        diagrams = [symbol.box.grown(DIAGRAM_MARGIN) for symbol in symbols if symbol.family is Family.DIAGRAM]
        typeset = Typeset.on(page, glyphs)
        blots = _outside(find_blots(typeset.erased_from(page.ink), page.staves), diagrams)
        blots = _with_frames(blots, frames)
        frames += [blot.box for blot in blots if blot.is_frame]
        notes, note_blots = find_notes(blots, seen, self._sure)
        blots = [blot for blot in blots if blot not in note_blots]
        chords = self._chord_rows(page, symbols, typeset, blots)
        taken = [row.words[0].box for row in chords if _is_plainly_a_chord(row)]
        read = read_rows(
            self._ocr, page, _outside(blots, [*typeset.music, *taken]), note_blots, frames, symbols, self._sure
        )
        rows = with_dashes([*read, *typeset.rows()], page.ink)
        chords = with_second_opinion(without_initials(chords, rows), rows[: len(read)])
        rows = [_with_notes(row, notes) for row in rows] + chords
        return sorted((_framed(row, frames) for row in rows), key=lambda row: row.baseline)

    def _chord_rows(
        self, page: FlatPage, symbols: Sequence[Symbol], typeset: Typeset, blots: Sequence[Blot]
    ) -> list[TextRow]:
        """A PDF's letters are exact, so the network only adds the signs that it sees in other ink."""
        letters = [blot.box for blot in blots if blot.is_letter and not blot.is_frame]
        letters += [glyph.box for glyph in typeset.letters if glyph.text.isalnum()]
        exact = [ChordSign(glyph.box, ((glyph.text, 1.0),)) for glyph in typeset.letters]
        seen = self._chords.signs_on(page, _capitals(blots, symbols, self._sure)) if self._chords else []
        clefs = [clef.box for clef in of_family(symbols, Family.CLEF) if clef.confidence > self._sure.no_letter]
        seen = list(compress(seen, ~are_inside([sign.box for sign in seen], clefs)))  # a G clef's loop is like a "D"
        if not exact:
            rows = chord_rows(seen, letters)
            return reread_unsure(self._ocr, page.gray, rows, seen)
        other_ink = [*typeset.music, *typeset.unknown, *(blot.box for blot in blots)]
        rows = chord_rows(exact, letters)
        if self._chords and not seen:
            seen = self._chords.signs_in(page, _unfinished(rows, other_ink))
        boxes = [sign.box for sign in seen]
        is_new = are_inside(boxes, other_ink, FRINGE) & ~are_inside(boxes, [sign.box for sign in exact], FRINGE)
        return chord_rows([*exact, *compress(seen, is_new)], letters) if is_new.any() else rows


def _with_frames(blots: Sequence[Blot], seen: Sequence[Box]) -> list[Blot]:
    """The detector knows frames with round corners too."""

    def is_one(box: Box) -> bool:
        around = (frame for frame in seen if frame.holds(box.x, box.y))
        return any(abs(frame.width - box.width) + abs(frame.height - box.height) < FRAME_SLACK for frame in around)

    return [replace(blot, is_frame=True) if is_one(blot.box) else blot for blot in blots]


def _apart_from_text(symbols: Sequence[Symbol], frames: Sequence[Box]) -> list[Symbol]:
    """A frame, what is seen within one, and a metronome's note claim no ink from the words."""
    unframed = compress(symbols, ~are_inside([sign.box for sign in symbols], frames))
    return [sign for sign in unframed if sign.family not in (Family.FRAME, Family.METRONOME)]


def _unfinished(rows: Sequence[TextRow], ink: Sequence[Box]) -> Iterator[Box]:
    """The places of the chords that go on in other ink, as where a sharp is drawn and not typed."""
    for row in (row for row in rows if row.kind is RowKind.CHORD):
        box = row.words[0].box
        following = Box(box.right, box.top - row.size / 2, box.right + row.size, box.bottom)
        if are_inside(ink, [following]).any():
            yield Box.union([box, following.shifted(MAX_SUFFIX * row.size, 0)]).grown(row.size)


def _is_plainly_a_chord(row: TextRow) -> bool:
    """An "A" or an "Em" may yet be a word, so the OCR network reads it too."""
    [word] = row.words
    return row.kind is RowKind.CHORD and not (word.in_prose or word.unsure or word.text.isalpha())


def _outside(blots: Sequence[Blot], areas: Sequence[Box]) -> list[Blot]:
    return list(compress(blots, ~are_inside([blot.box for blot in blots], areas, FRINGE)))


def _capitals(blots: Sequence[Blot], symbols: Sequence[Symbol], sure: Thresholds) -> list[Box]:
    """The blots that could begin a chord symbol or be a figure."""
    music = [s.box for s in symbols if s.confidence > sure.no_letter and s.family not in _MAY_BE_TEXT]
    letters = [blot.box for blot in _outside(blots, music) if blot.is_letter]
    tall = [box for box in letters if CAPITAL_HEIGHT[0] < box.height < CAPITAL_HEIGHT[1]]
    before = [Box.centred(box.left - LETTER_GAP, box.y + box.height / 4, 0, 0) for box in tall]
    return list(compress(tall, ~are_inside(before, letters, FRINGE)))


def _framed(row: TextRow, frames: Sequence[Box]) -> TextRow:
    def is_framed(box: Box) -> bool:
        return any(frame.holds(box.left, box.top) and frame.holds(box.right, box.bottom) for frame in frames)

    return replace(row, words=tuple(replace(word, framed=is_framed(word.box)) for word in row.words)) if frames else row


def _with_notes(row: TextRow, notes: Sequence[Word]) -> TextRow:
    """A little note before an equals sign or a number is part of a metronome mark."""
    if any(letter in word.text for word in row.words for letter in NOTE_LETTERS):  # a PDF's own
        return row
    numbers = [word.box for word in row.words if re.match(r"[=_]|\d\d", word.text)]
    level = [note for note in notes if abs(row.baseline - note.box.bottom) < ON_THE_ROW]
    own = [note for note in level if any(0 < box.left - note.box.right < METRONOME_GAP for box in numbers)]
    words = (
        replace(word, text="(", seams=()) if own and re.fullmatch(r"\([dJ]", word.text) else word for word in row.words
    )
    return replace(row, words=tuple(sorted([*words, *own], key=lambda word: word.box.left)))
