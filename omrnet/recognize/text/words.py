"""From a row of ink to its words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import TextRow, Word
from omrnet.preprocess.page import FINE, FlatPage, crop
from omrnet.recognize.text.blots import Blot
from omrnet.recognize.text.ocr import HEIGHT, Character, Ocr
from omrnet.recognize.text.rows import BlotRow, find_rows

# Lengths are in the row's size, which is about the height of an "x".
MAY_BREAK = 0.2  # a gap that the network may take for a space
MUST_BREAK = 0.5
KEPT_GAP = 0.6  # wider gaps are closed to this, since the network's time goes by the strip's length
ASCENT, DESCENT = 2.0, 0.8
SQUEEZE = 0.85  # the network reads narrowed letters as well, and sooner
MIN_EXTENDER = 0.6
METRONOME_GAP: Spaces = 4.0  # between the note and the number, with or without an "=" seen
MIN_CONFIDENCE = 0.5
MAX_STRIP = 6000  # pixels
OVER_STAFF: Spaces = 6.0  # where a rehearsal letter stands
MIN_CAPITAL: Spaces = 1.3  # the height of such a letter
MANY_LETTERS = 3  # more on one baseline are text, however far apart
SLACK: Spaces = 0.1  # a dash may begin under its letter's edge
MAX_HYPHEN_GAP: Spaces = 12.0  # after a syllable that is held for long
MIN_HYPHEN_RISE = 0.15  # row sizes above the baseline; an extender lies on it


@dataclass
class _Chunk:
    """Letters with no gap between them that could be a space."""

    blots: list[Blot]
    characters: list[Character] = field(default_factory=list)
    ends_word: bool = False

    @property
    def box(self) -> Box:
        return Box.union(blot.box for blot in self.blots)


class TextReader:
    def __init__(self, threads: int | None = None) -> None:
        self._ocr = Ocr(threads)

    def read(self, page: FlatPage, symbols: Sequence[Symbol]) -> list[TextRow]:
        rows = []
        for row in find_rows(page, symbols):
            if _is_worth_reading(row, page):
                chunks = _chunks(row)
                self._spell(chunks, row, page.gray)
                if words := [word for word in _words(chunks, row) if word.confidence >= MIN_CONFIDENCE]:
                    rows.append(TextRow(tuple(words), row.baseline, row.size))
        return sorted(rows, key=lambda row: row.baseline)

    def _spell(self, chunks: list[_Chunk], row: BlotRow, gray: Image) -> None:
        """Set the chunks side by side in one strip, read it, and hand each character to its chunk."""
        scale = HEIGHT / ((ASCENT + DESCENT) * row.size * FINE)
        margin = np.full(
            (round((ASCENT + DESCENT) * row.size * FINE), round(KEPT_GAP * row.size * FINE)), 255, np.uint8
        )
        pieces = [margin]
        for chunk, following in zip(chunks, [*chunks[1:], None], strict=True):
            gap = following.box.left - chunk.box.right if following and not chunk.ends_word else KEPT_GAP * row.size
            pieces += [_picture(chunk, row, gray, len(margin)), margin[:, : round(gap * FINE)]]
        edges = np.cumsum([piece.shape[1] for piece in pieces]) * scale * SQUEEZE
        width = min(MAX_STRIP, max(1, round(edges[-1])))
        strip = cv2.resize(np.hstack(pieces), (width, HEIGHT), interpolation=cv2.INTER_AREA)
        middles = (edges[1::2] + edges[2::2]) / 2 * width / edges[-1]  # of the gap after each chunk
        _hand_out(self._ocr.read(strip), chunks, middles)


def _hand_out(characters: list[Character], chunks: list[_Chunk], gaps: Floats) -> None:
    """A character's place is known only to a few pixels, but its side of a space is certain."""
    spaces = {
        i: int(abs(gaps - c.x).argmin())
        for i, c in enumerate(characters)
        if c.text == " " and abs(gaps - c.x).min() < HEIGHT / 3
    }
    for i, character in enumerate(characters):
        if i in spaces:
            chunks[spaces[i]].ends_word = True
        elif character.text != " ":
            first = max((gap + 1 for at, gap in spaces.items() if at < i), default=0)
            last = min((gap for at, gap in spaces.items() if at > i), default=len(chunks))
            index = min(max(int(np.searchsorted(gaps, character.x)), first), last, len(chunks) - 1)
            opens_word = index and not chunks[index].characters and chunks[index].blots[0].is_letter
            chunks[index - bool(opens_word and character.text in ",.;:!?")].characters.append(character)


def _is_worth_reading(row: BlotRow, page: FlatPage) -> bool:
    """A lone blot is mostly a scrap of music, unless it is as tall as a capital and stands over a staff."""
    letters = [blot for blot in row.blots if blot.is_letter]
    over_staff = any(0 < staff.top - row.baseline < OVER_STAFF for staff in page.staves)
    close = any(b.box.left - a.box.right < row.size for a, b in pairwise(sorted(letters, key=lambda blot: blot.box.x)))
    return close or len(letters) > MANY_LETTERS or (over_staff and row.size > MIN_CAPITAL)


def _chunks(row: BlotRow) -> list[_Chunk]:
    chunks: list[_Chunk] = []
    right = -np.inf
    for blot in sorted(row.blots, key=lambda blot: blot.box.left):
        gap = (blot.box.left - right) / row.size
        if gap > MAY_BREAK:
            if chunks:
                dashed = any(right - SLACK < dash.box.x < blot.box.left + SLACK for dash in row.dashes)
                chunks[-1].ends_word = dashed or (gap > MUST_BREAK and blot.is_letter)
            chunks.append(_Chunk([]))
        chunks[-1].blots.append(blot)
        right = max(right, blot.box.right)
    return chunks


def _picture(chunk: _Chunk, row: BlotRow, gray: Image, height: int) -> Image:
    """The chunk's own ink, with none of what hangs into its row from above or below."""
    box, top = chunk.box, round((row.baseline - ASCENT * row.size) * FINE)
    picture = np.full((height, round(box.width * FINE) + 2), 255, np.uint8)
    for blot in chunk.blots:
        tones = crop(gray, Box(*np.add(blot.box.edges, np.array([-1, -1, 1, 1]) / FINE)))
        mask = cv2.dilate(np.pad(blot.mask, 1).astype(np.uint8), np.ones((3, 3), np.uint8))[
            : len(tones), : tones.shape[1]
        ]
        rows, columns = mask.nonzero()
        ys, xs = rows + round(blot.box.top * FINE) - 1 - top, columns + round((blot.box.left - box.left) * FINE)
        inside = (ys >= 0) & (ys < height) & (xs < picture.shape[1])
        picture[ys[inside], xs[inside]] = tones[rows[inside], columns[inside]]
    return picture


def _words(chunks: list[_Chunk], row: BlotRow) -> list[Word]:
    words, start = [], 0
    for end, chunk in enumerate(chunks, 1):
        if not chunk.ends_word and end < len(chunks):
            continue
        own, start = chunks[start:end], end
        characters = [character for each in own for character in each.characters]
        box = Box.union(each.box for each in own)
        limit = chunks[end].box.left if end < len(chunks) else np.inf
        dashes = [
            dash.box
            for dash in row.dashes
            if box.right - SLACK < dash.box.x < limit + SLACK and dash.box.left < box.right + MAX_HYPHEN_GAP
        ]
        low = [dash for dash in dashes if dash.y > row.baseline - MIN_HYPHEN_RISE * row.size]
        extender = any(dash.width > MIN_EXTENDER * row.size and dash.left < box.right + 1 for dash in low)
        text = "".join(character.text for character in characters)
        hyphen = len(dashes) > len(low) or (len(text) > 1 and text.endswith("-"))
        if text := text.strip("-_"):
            confidence = float(np.mean([c.confidence for c in characters] or [1]))
            words.append(Word(text, box, confidence, hyphen, extender, own[0].blots[0].framed))
    numbers = [word for word in words if re.match(r"=|\d\d", word.text)]
    notes = [note for note in row.notes if any(0 < word.box.left - note.box.right < METRONOME_GAP for word in numbers)]
    return sorted([*words, *notes], key=lambda word: word.box.left)
