"""Which of a PDF's fonts hold words: not its music fonts, and none whose codes belie their shapes."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import lru_cache
from statistics import median

from omrnet.notation.geometry import Spaces
from omrnet.notation.staff import Staff
from omrnet.notation.text import ELISION, UNKNOWN, Glyph

ON_STAVES = 0.4  # of a font's characters: one with more there is a music font, whatever its name
MIN_VOTES = 6  # characters, below which a font's habits show nothing
SAME_HEIGHT = 0.13  # ems, among letters of one build
MAX_ODD_SHARE = 0.2  # of a font's letters may differ from their kind; with more, the codes are scrambled
MAX_ACCENTED_SHARE = 0.7  # more is another script under the codes of Latin-1
# These put signs under the codes of letters, and may stay off the staves: "q" for a quarter note, "b" for a flat.
_MUSIC_FONT = re.compile(
    r"maestro(?!.?t(imes|ext))|petrucci|engraver|sonata|opus|helsinki|inkpen2(?!.?script)|reprise(?!.?(script|title))"
    r"|emmentaler|feta|parmesan|aybabtu|mscore|bravura|leland|gonville|november|chord|jazzcord|^jazz(perc)?$|tamburo|seville",
    re.IGNORECASE,
)
_BUILDS = ("acemnorsuvwxzgpqy", "ABCDEFGHIKLMNOPRSTUVWXYZbdhkl", ".,")  # short, tall and low
_SYMBOL_CODES = range(0xF000, 0xF100)  # where a TrueType font with no known encoding has its characters
_SMUFL_CODES = dict.fromkeys("\ue550\ue551\ue552", ELISION)
_JAZZ_SIGNS = ("ma", "mi", "11", "13", "dim", "sus", *"+°♭♯Δ", "add", "add11", "sus4", *"°ø0123456789")
# MuseJazz has these for chords.
_JAZZ_CODES = {"\ue10c": "♯", "\ue10d": "♭"} | {chr(code): sign for code, sign in enumerate(_JAZZ_SIGNS, 0xE180)}
_UNPRINTED = ("Cc", "Cn", "Cs")


class Use(Enum):
    TEXT = auto()
    MUSIC = auto()
    UNKNOWN = auto()  # its pixels must be read


def decoded(glyph: Glyph) -> Glyph:
    """A glyph under its plain spelling, if it has a private code that we know."""
    codes = _JAZZ_CODES if "musejazz" in glyph.font.lower() else {}
    text = _SMUFL_CODES.get(glyph.text) or codes.get(glyph.text)
    return replace(glyph, text=text, font="decoded") if text else glyph


def uses_of(glyphs: Sequence[Glyph], staves: Sequence[Staff]) -> list[Use]:
    """What each glyph of a flat page is good for."""
    fonts: dict[str, list[Glyph]] = defaultdict(list)
    for glyph in glyphs:
        fonts[glyph.font].append(glyph)
    of_font = {name: _use_of_font(name, own, staves) for name, own in fonts.items()}
    return [_use_of_code(glyph.text) if of_font[glyph.font] is Use.TEXT else of_font[glyph.font] for glyph in glyphs]


@lru_cache(maxsize=4096)
def _use_of_code(character: str) -> Use:
    character = character[0]
    category = unicodedata.category(character)
    if character == UNKNOWN or ord(character) in _SYMBOL_CODES or (category in _UNPRINTED and character != "\t"):
        return Use.UNKNOWN
    is_musical = category == "Co" or "\U0001d100" <= character <= "\U0001d1ff" or character in "♩♪"
    return Use.MUSIC if is_musical else Use.TEXT


def _use_of_font(name: str, glyphs: Sequence[Glyph], staves: Sequence[Staff]) -> Use:
    if _MUSIC_FONT.search(name.rpartition("+")[2]):
        return Use.MUSIC
    # A text font lends its digits to time signatures and tablature.
    voters = [g for g in glyphs if _use_of_code(g.text) is not Use.MUSIC and g.text not in "0123456789 "]
    on_staves = sum(_is_on_staff(glyph.box.x, glyph.box.y, staves) for glyph in voters)
    if on_staves > ON_STAVES * max(len(voters), MIN_VOTES):
        return Use.MUSIC
    return Use.UNKNOWN if _is_broken(voters) else Use.TEXT


def _is_on_staff(x: Spaces, y: Spaces, staves: Sequence[Staff]) -> bool:
    return any(staff.top <= y <= staff.bottom and staff.left < x < staff.right for staff in staves)


def _is_broken(glyphs: Sequence[Glyph]) -> bool:
    """In any typeface an "a" is as high as an "n", and a "B" as high as an "H". Under false codes they are not."""
    odd = judged = 0
    for build in _BUILDS:
        heights = [(glyph.baseline - glyph.box.top) / glyph.em for glyph in glyphs if glyph.text in build]
        usual = median(heights or [0])
        odd, judged = odd + sum(abs(height - usual) > SAME_HEIGHT for height in heights), judged + len(heights)
    accented = sum("\x80" <= glyph.text <= "\xff" for glyph in glyphs)
    unknown = sum(_use_of_code(glyph.text) is Use.UNKNOWN for glyph in glyphs)
    return (
        odd > MAX_ODD_SHARE * max(judged, MIN_VOTES)
        or accented > MAX_ACCENTED_SHARE * max(len(glyphs), MIN_VOTES)
        or 2 * unknown > len(glyphs)
    )
