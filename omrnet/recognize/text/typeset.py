"""A PDF's own text on a flat page: the characters that can be trusted, and the words and rows that they make."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.nearby import clusters
from omrnet.notation.text import Glyph, TextRow, Word
from omrnet.preprocess.page import FINE, FlatPage, crop
from omrnet.recognize.text.fonts import Use, decoded, uses_of
from omrnet.recognize.text.letters import Letter, words_of

# Lengths are in ems.
WORD_GAP = 0.16  # after a character's advance: more than loose tracking, less than a space
RUN_GAP = 0.04  # between two pieces of text that were placed on their own
MAX_KERNING = 0.3
SAME_BASELINE = 0.2
X_HEIGHT = 0.47
MAX_TILT = 0.1  # text that runs up the margin is no part of the music
ACCIDENTAL_GAP = 0.3  # after the letter that it alters
MIN_ACCIDENTAL_ASPECT = 1.7
SAME_ROW: Spaces = 0.25
FRINGE: Spaces = 2 / FINE  # of ink beyond a glyph's box
CRAMPED: Spaces = 0.5  # by which a raised figure may reach into the staff above
_MESH_STEP = 8
_ACCENTS = dict(zip("´`¨ˆ˜ˇ¸˚˝˘", "\u0301\u0300\u0308\u0302\u0303\u030c\u0327\u030a\u030b\u0306", strict=True))  # noqa: RUF001


@dataclass(frozen=True)
class Typeset:
    """``runs`` of letters are exact. The boxes of ``music`` hold no text; ``unknown`` ones are read as pixels."""

    runs: Sequence[list[Glyph]] = ()
    music: Sequence[Box] = ()
    unknown: Sequence[Box] = ()

    @classmethod
    def on(cls, page: FlatPage, glyphs: Sequence[Glyph]) -> Typeset:
        """``glyphs`` lie on the user's picture."""
        shown = list(map(decoded, _shown_on(page, glyphs))) if glyphs else []
        uses = dict(zip(shown, uses_of(shown, page.staves), strict=True))
        spelled = _with_accidentals(page, uses)
        known = [run for run in _runs(spelled) if all(uses.get(glyph) is not Use.UNKNOWN for glyph in run)]
        runs = [run for run in known if not _is_on_staff(page, Box.union(glyph.box for glyph in run))]
        exact = {glyph.box for run in runs for glyph in run}
        music, unknown = ([g.box for g in uses if (uses[g] is Use.MUSIC) == kind] for kind in (True, False))
        return cls(runs, *([box for box in boxes if box not in exact] for boxes in (music, unknown)))

    @cached_property
    def letters(self) -> list[Glyph]:
        return [glyph for run in self.runs for glyph in run]

    def erased_from(self, ink: Image) -> Image:
        rest = ink.copy() if self.letters else ink
        for letter in self.letters:
            crop(rest, letter.box.grown(FRINGE))[:] = 0
        return rest

    def rows(self) -> Iterator[TextRow]:
        for level in clusters(self.runs, _baseline, SAME_ROW):
            runs = sorted(level, key=lambda run: min(glyph.box.left for glyph in run))
            words = [replace(word, size=_size(group)) for group in _abutting(runs) for word in _words(group)]
            if words:
                yield TextRow(tuple(words), float(np.median([_baseline(run) for run in runs])), _size(runs))


def _baseline(run: Sequence[Glyph]) -> Spaces:
    return run[0].baseline


def _size(runs: Sequence[Sequence[Glyph]]) -> Spaces:
    return X_HEIGHT * float(np.median([glyph.em for run in runs for glyph in run]))


def _is_on_staff(page: FlatPage, box: Box) -> bool:
    x, y = box.x, box.y
    return any(staff.top < y < staff.bottom - CRAMPED and staff.left < x < staff.right for staff in page.staves)


def _shown_on(page: FlatPage, glyphs: Sequence[Glyph]) -> Iterator[Glyph]:
    """Those that stand upright on this leaf and have left ink, each once: bold type may be faked by overprinting."""
    height, width = page.mesh.shape[:2]
    seen = set()
    places = _from_image(page, np.reshape([g.coordinates for g in glyphs], (-1, 2))).reshape(len(glyphs), -1, 2)
    for glyph, points in zip(glyphs, places, strict=True):
        flat = Glyph.at(glyph.text, points, glyph.font, glyph.run)
        across, down = flat.along
        is_here = abs(down) < MAX_TILT * across and Box(0, 0, width, height).holds(flat.box.x, flat.box.y)
        if is_here and (place := (flat.text, round(4 * flat.box.x), round(4 * flat.box.y))) not in seen:
            seen.add(place)
            if flat.text.isspace() or crop(page.ink, flat.box.grown(FRINGE)).any():
                yield flat


def _from_image(page: FlatPage, points: Floats) -> Floats:
    """A page that has text is nearly flat already, so a linear map and two corrections invert its mesh."""
    rows, columns = np.mgrid[: page.mesh.shape[0] : _MESH_STEP, : page.mesh.shape[1] : _MESH_STEP]
    flat, seen = np.c_[columns.ravel(), rows.ravel()] + 0.5, page.mesh[rows, columns].reshape(-1, 2)
    matrix = np.linalg.lstsq(np.c_[seen, np.ones(len(seen))], flat)[0]
    places: Floats = points @ matrix[:2] + matrix[2]
    for _ in range(2):
        places = places + (points - page.to_image(places)) @ matrix[:2]
    return places


def _with_accidentals(page: FlatPage, uses: dict[Glyph, Use]) -> list[Glyph]:
    """The glyphs that are no music, and the flats and sharps that a music font lends to them, as in "B♭ Clarinet"."""
    signs = [glyph for glyph, use in uses.items() if use is Use.MUSIC and not _is_on_staff(page, glyph.box)]
    spelled = []
    for glyph in (glyph for glyph, use in uses.items() if use is not Use.MUSIC):
        spelled.append(glyph)
        for sign in signs if glyph.text in "ABCDEFG" else ():
            follows = abs(sign.box.left - glyph.box.right) < ACCIDENTAL_GAP * glyph.em
            is_level = glyph.box.top - ACCIDENTAL_GAP * glyph.em < sign.box.y < glyph.baseline
            if follows and is_level and (name := _accidental(crop(page.ink, sign.box) > 0)):
                room = Box(glyph.room.right, sign.room.top, sign.box.right, sign.room.bottom)
                origin = room.left, glyph.baseline
                spelled.append(replace(glyph, text=name, box=sign.box, room=room, origin=origin))
    return spelled


def _accidental(mask: Image) -> str | None:
    """Both have one hole. A flat's stem stands alone on its left, and a sharp is the same upside down."""
    height, width = mask.shape
    paper = np.pad(~mask, 1, constant_values=True).astype(np.uint8)
    if height < MIN_ACCIDENTAL_ASPECT * width or cv2.connectedComponents(paper, connectivity=4)[0] != 3:
        return None
    if not mask[: height // 3, width // 2 + 1 :].any():
        return "♭"
    has_bare_corners = not (mask[:2, :1].any() or mask[-2:, -1:].any())  # a natural's stems are in those
    return "♯" if has_bare_corners and 2 * (mask & mask[::-1, ::-1]).sum() > mask.sum() else None


def _gap(before: Glyph, after: Glyph) -> float:
    """In ems, whichever way the script runs."""
    return max(after.origin[0] - before.room.right, before.origin[0] - after.room.right) / after.em


def _runs(glyphs: Sequence[Glyph]) -> Iterator[list[Glyph]]:
    """The characters that follow each other both in the file and on the page, with no space between them."""
    run: list[Glyph] = []
    for glyph in glyphs:
        if run and (glyph.text.isspace() or not _continues(run[-1], glyph)):
            yield run
            run = []
        if not glyph.text.isspace():
            run.append(glyph)
    if run:
        yield run


def _continues(before: Glyph, after: Glyph) -> bool:
    gap = _gap(before, after)
    is_one_place = before.box == after.box or any(_is_accent(glyph) for glyph in (before, after))  # or a ligature
    limits = (-MAX_KERNING, WORD_GAP) if before.run == after.run else (-MAX_KERNING / 2, RUN_GAP)
    is_level = abs(before.baseline - after.baseline) < (1 if is_one_place else SAME_BASELINE) * after.em
    return is_level and gap < limits[1] and (is_one_place or gap > limits[0])


def _is_accent(glyph: Glyph) -> bool:
    return glyph.text in _ACCENTS or unicodedata.category(glyph.text[0]).startswith("M")


def _abutting(runs: Sequence[list[Glyph]]) -> list[list[list[Glyph]]]:
    """Some programs place each letter on its own, and others set two syllables with no gap: both make one word."""
    groups = [[runs[0]]]
    for before, after in pairwise(runs):
        if -MAX_KERNING / 2 < _gap(before[-1], after[0]) < WORD_GAP and before[-1].run != after[0].run:
            groups[-1].append(after)
        else:
            groups.append([after])
    return groups


def _words(runs: Sequence[Sequence[Glyph]]) -> list[Word]:
    """A word may be cut only where the file began a new piece of text."""
    letters: list[Letter] = []
    glyphs = [glyph for run in runs for glyph in run]
    accents = {glyph: letter for glyph in glyphs if (letter := _accented_by(glyph, glyphs))}
    for before, glyph in pairwise([glyphs[0], *(glyph for glyph in glyphs if glyph not in accents)]):
        marks = "".join(_ACCENTS[accent.text] for accent, letter in accents.items() if letter is glyph)
        text = glyph.text.replace("\N{LATIN SMALL LETTER DOTLESS I}", "i") + marks if marks else glyph.text
        text = unicodedata.normalize("NFKC" if "ﬀ" <= text <= "ﬆ" else "NFC", text)
        letters.append(Letter(text, glyph.box, may_begin=glyph.run != before.run))
    return words_of(letters)


def _accented_by(accent: Glyph, glyphs: Sequence[Glyph]) -> Glyph | None:
    """TeX sets an accent as a character of its own, over its letter."""
    under = (g for g in glyphs if g.text not in _ACCENTS and g.box.left < accent.box.x < g.box.right)
    return next(under, None) if accent.text in _ACCENTS else None
