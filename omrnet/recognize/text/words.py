"""From a row of ink to its words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import cv2
import numpy as np

from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import RowKind, TextRow
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.recognize.text.blots import Blot, are_inside, without_symbols
from omrnet.recognize.text.ideographs import as_ideographs
from omrnet.recognize.text.letters import Letter, words_of
from omrnet.recognize.text.ocr import HEIGHT, Character, Ocr, Script, Spelling
from omrnet.recognize.text.rows import LONG_ROW, BlotRow, find_rows, touching_letters
from omrnet.recognize.text.tesseract import Tesseract

# Lengths are in the row's size, which is about the height of an "x".
MAY_BREAK = 0.2  # a gap that the network may take for a space
MUST_BREAK = 0.5
KEPT_GAP = 0.6  # wider gaps are closed to this, since the network's time goes by the strip's length
ASCENT, DESCENT = 2.0, 0.8
MIN_CONFIDENCE = 0.5
CHARACTER_LAG = 2  # pixels from where the network calls a character to its middle
MIN_STROKE_ASPECT = 2.0
MIN_READ_SHARE = 0.65  # of a long row's letters
UNREAD = "x"  # holds the place of such a row's words
MAX_STRIP = 6000  # pixels
OVER_STAFF: Spaces = 6.0  # where a rehearsal letter stands
MIN_CAPITAL: Spaces = 1.3  # the height of such a letter
MIN_STROKE: Spaces = 0.4  # a row of narrower blots is made of stems and bar lines
MANY_LETTERS = 3  # more on one baseline are text, however far apart
SLACK: Spaces = 0.1  # a dash may begin under its letter's edge
_HALO = np.ones((5, 5), np.uint8)  # around a blot, for the hairlines that were too faint to count as ink


@dataclass
class _Chunk:
    """Letters with no gap between them that could be a space."""

    blots: list[Blot]
    characters: list[Character] = field(default_factory=list)
    ends_word: bool = False

    @property
    def box(self) -> Box:
        return Box.union(blot.box for blot in self.blots)


def read_rows(
    ocr: Ocr,
    page: FlatPage,
    blots: Sequence[Blot],
    notes: Sequence[Blot],
    frames: Sequence[Box],
    symbols: Sequence[Symbol],
    sure: Thresholds,
) -> list[TextRow]:
    """The rows of text among some blots, with no hyphens or extenders but those that the network reads.

    Frames and the ``notes`` of metronome marks are no letters, but either may be part of an ideograph.
    """
    rows: dict[BlotRow, TextRow] = {}
    ideographs: set[Blot] = set()
    unframed = [blot for blot in blots if not blot.is_frame]
    free = without_symbols(unframed, symbols, sure)
    for row in find_rows(free, _disputed(unframed, free, symbols)):
        is_framed = bool(frames) and are_inside([blot.box for blot in row.blots], frames).any()
        if (is_framed or _is_worth_reading(row, page)) and ideographs.isdisjoint(row.blots):
            row.blots += touching_letters(row, page.ink, blots)
            rows[row], spelling = _read(ocr, row, page.gray)
            if Script.IDEOGRAPHS in spelling.hints or _is_illegible(rows[row]):
                band = as_ideographs(row, [*blots, *notes])
                text, spelling = _read(ocr, band, page.gray)
                if spelling.script is Script.IDEOGRAPHS:
                    ideographs.update(band.blots)
                    rows = {each: rows[each] for each in rows if set(band.blots).isdisjoint(each.blots)} | {band: text}
    if any(_is_illegible(text) and len(row.blots) >= LONG_ROW for row, text in rows.items()):
        rows |= _in_cyrillic(rows, page.gray)
    return [legible for row in rows.values() if (legible := _legible_part(row)).words]


def _in_cyrillic(rows: dict[BlotRow, TextRow], gray: Image) -> dict[BlotRow, TextRow]:
    """The rows that Tesseract is sure are Cyrillic. The longest illegible one decides whether the others are tried."""
    if not (tesseract := Tesseract.installed()):
        return {}
    found: dict[BlotRow, TextRow] = {}
    for row in sorted(rows, key=lambda row: (not _is_illegible(rows[row]), -len(row.blots))):
        text, spelling = _read(tesseract, row, gray)
        if spelling.script is Script.CYRILLIC and not _is_illegible(text):
            found[row] = text
        elif not found:
            break
    return found


def _disputed(blots: Sequence[Blot], free: Sequence[Blot], symbols: Sequence[Symbol]) -> list[Blot]:
    """The letters that the detector took for signs. Dynamics do stand among lyrics, so it keeps those."""
    dynamics, left = [symbol.box for symbol in symbols if symbol.family is Family.DYNAMIC], set(free)
    return [b for b in blots if b not in left and b.is_letter and not any(d.holds(b.box.x, b.box.y) for d in dynamics)]


def _is_illegible(row: TextRow) -> bool:
    return len(row.words) > MANY_LETTERS and 2 * sum(word.unsure for word in row.words) > len(row.words)


def _legible_part(row: TextRow) -> TextRow:
    if _is_illegible(row):
        return replace(row, kind=RowKind.ILLEGIBLE)
    return replace(row, words=tuple(word for word in row.words if word.confidence >= MIN_CONFIDENCE))


def _read(ocr: Ocr | Tesseract, row: BlotRow, gray: Image) -> tuple[TextRow, Spelling]:
    """Set the row's chunks side by side in one strip, read it, and hand each character to its chunk."""
    chunks = _chunks(row)
    scale = HEIGHT / ((ASCENT + DESCENT) * row.size * FINE)
    margin = np.full((round((ASCENT + DESCENT) * row.size * FINE), round(KEPT_GAP * row.size * FINE)), 255, np.uint8)
    pieces = [margin]
    for chunk, following in zip(chunks, [*chunks[1:], None], strict=True):
        gap = following.box.left - chunk.box.right if following and not chunk.ends_word else KEPT_GAP * row.size
        pieces += [_picture(chunk, row, gray, len(margin)), margin[:, : round(gap * FINE)]]
    edges = np.cumsum([piece.shape[1] for piece in pieces]) * scale * ocr.squeeze
    width = min(MAX_STRIP, max(1, round(edges[-1])))
    edges *= width / edges[-1]
    spelling = ocr.read(cv2.resize(np.hstack(pieces), (width, HEIGHT), interpolation=cv2.INTER_AREA))
    _hand_out(spelling.characters, chunks, (edges[1::2] + edges[2::2]) / 2)
    if _is_mostly_unread(row, spelling):
        for chunk in chunks:
            chunk.characters = [Character(UNREAD, 0, 0)]
    for chunk, opens_word in zip(chunks, [True, *(chunk.ends_word for chunk in chunks)], strict=False):
        if opens_word and (chunk.ends_word or chunk is chunks[-1]) and _is_a_lost_i(chunk):
            chunk.characters = [Character("I", 0, MIN_CONFIDENCE)]
    letters = [letter for i, chunk in enumerate(chunks) for letter in _letters(chunk, *edges[2 * i : 2 * i + 2])]
    return TextRow(tuple(words_of(letters)), row.baseline, row.size), spelling


def _is_mostly_unread(row: BlotRow, spelling: Spelling) -> bool:
    """The network passes over the letters that it does not know, and is sure of those that look like Latin ones."""
    seen, read = sum(blot.is_letter for blot in row.blots), sum(c.text.isalnum() for c in spelling.characters)
    return spelling.script is not Script.IDEOGRAPHS and seen >= LONG_ROW and read < MIN_READ_SHARE * seen


def _letters(chunk: _Chunk, start: float, end: float) -> Iterator[Letter]:
    """The characters of a chunk that lay between two places in the strip, back on the page."""
    box = chunk.box
    between = [(a.x + b.x) / 2 + CHARACTER_LAG for a, b in pairwise(chunk.characters)]
    edges = np.interp([start, *between, end], (start, end), (box.left, box.right)).tolist()
    for character, left, right in zip(chunk.characters, edges, edges[1:], strict=False):
        yield Letter(character.text, Box(left, box.top, right, box.bottom), character.confidence)
    if chunk.ends_word:
        yield Letter(" ", box)


def _is_a_lost_i(chunk: _Chunk) -> bool:
    """The network may pass over the word "I"."""
    blot, *others = chunk.blots
    return (
        not (others or chunk.characters)
        and blot.is_letter
        and blot.box.height > MIN_STROKE_ASPECT * blot.box.width
        and bool(blot.mask.all(axis=0).any())
    )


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
        else:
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
    is_wide_enough = any(blot.box.width > MIN_STROKE for blot in letters)
    return is_wide_enough and (close or len(letters) > MANY_LETTERS or (over_staff and row.size > MIN_CAPITAL))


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
    left, own = round(box.left * FINE) - 1, np.zeros((height, round(box.width * FINE) + 2), np.uint8)
    for blot in chunk.blots:
        rows, columns = blot.mask.nonzero()
        ys, xs = rows + round(blot.box.top * FINE) - top, columns + round(blot.box.left * FINE) - left
        inside = (ys >= 0) & (ys < height) & (xs < own.shape[1])
        own[ys[inside], xs[inside]] = 1
    tones = gray[max(0, top) : top + height, max(0, left) : left + own.shape[1]]
    picture = np.full_like(own, 255)
    picture[max(0, -top) :, max(0, -left) :][: len(tones), : tones.shape[1]] = tones
    picture[cv2.dilate(own, _HALO) == 0] = 255
    return picture
