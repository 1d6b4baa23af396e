"""A file for a braille embosser or display."""

from __future__ import annotations

import contextlib
import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import music21
from music21.braille import basic, lookup, translate
from music21.braille.text import BrailleTextException

from omrnet.arrange.splitting import pieces_of
from omrnet.errors import OutputError
from omrnet.export.library.parsing import parsed
from omrnet.notation.score import Bar, Barline, Direction, DirectionKind, Measure, Part, Score

LINE_CELLS, PAGE_LINES = 40, 25  # of a braille page
ENDLESS_LINE = 2000
MUSIC_HYPHEN, RUN_OVER = '"', "  "
_REPEAT_SIGNS = {"start": ("heavy-light", "⠣⠶"), "end": ("heavy-heavy", "⠣⠆")}
lookup.barlines |= dict(_REPEAT_SIGNS.values())  # music21 has none, but looks each bar line up by its type


def to_braille(score: Score) -> str:
    """North American ASCII braille, in pages. Each part of each piece is set out whole, under its name."""
    if any(setup.tuning or setup.lines != 5 for part in score.parts for setup in part.setups) or _has_drums(score):
        raise OutputError("braille cannot show drums or tablature; choose the other parts with --part")
    lines: list[str] = []
    for piece in pieces_of(score):
        lines += [*_literary(piece.title), *_literary(piece.composer)]
        for part in piece.parts:
            measures = map(_for_braille, part.measures, _words_of_form(piece.bars))
            alone = Score(tuple(map(_plain, piece.bars)), (replace(part, measures=tuple(measures)),))
            lines += [*_literary(part.name), *_music_lines(parsed(alone)), "", *_sung_words(part)]
    pages = (lines[first : first + PAGE_LINES] for first in range(0, len(lines), PAGE_LINES))
    return "".join("".join(f"{line.rstrip()}\r\n" for line in page) + "\f" for page in pages)


def _music_lines(music: Any) -> list[str]:
    """Two staves go bar over bar. If music21 cannot fit some bar on a line, each staff is run on by itself."""
    music.removeByClass(music21.metadata.Metadata)
    for sign in music[music21.bar.Repeat]:
        sign.type = _REPEAT_SIGNS[sign.direction][0]
    with contextlib.suppress(BrailleTextException):
        return _ascii(translate.objectToBraille(music, maxLineLength=LINE_CELLS)).splitlines()
    staves = (_ascii(translate.objectToBraille(staff, maxLineLength=ENDLESS_LINE)) for staff in music.parts)
    return [line for staff in staves for row in (*staff.splitlines(), "") for line in _run_on(row.strip())]


def _run_on(cells: str) -> list[str]:
    """A bar that is longer than a line is broken with the music hyphen."""
    room = LINE_CELLS - len(RUN_OVER) - len(MUSIC_HYPHEN)
    bars = (f"{MUSIC_HYPHEN} ".join(textwrap.wrap(bar, room, break_on_hyphens=False)) for bar in cells.split())
    return textwrap.wrap(" ".join(bars), LINE_CELLS, subsequent_indent=RUN_OVER, break_on_hyphens=False) or [""]


def _ascii(cells: str) -> str:
    return str(basic.brailleUnicodeToBrailleAscii(cells))


def _has_drums(score: Score) -> bool:
    return any(note.drum for part in score.parts for m in part.measures for e in m.events for note in e.notes)


def _plain(bar: Bar) -> Bar:
    barline = bar.barline if bar.barline in (Barline.DOUBLE, Barline.FINAL) else Barline.SINGLE
    return replace(bar, barline=barline, ending=None, later_endings=(), jumps=(), multi_rest=0)


def _words_of_form(bars: Sequence[Bar]) -> Iterator[list[str]]:
    """Endings and jumps, for which music21 has no signs."""
    for bar, before in zip(bars, (None, *bars), strict=False):
        opens_ending = bar.passes and (before is None or before.passes != bar.passes)
        ending = [f"ending {' '.join(map(str, bar.passes))}"] if opens_ending else []
        yield [*ending, *(jump.replace("-", " ") for jump in bar.jumps)]


def _for_braille(measure: Measure, words: Sequence[str]) -> Measure:
    def is_shown(sign: Direction) -> bool:
        return sign.kind is DirectionKind.DYNAMIC or (sign.kind is DirectionKind.WORDS and bool(_spelt(sign.text)))

    directions = (replace(sign, text=_spelt(sign.text), tempo=None) for sign in measure.directions if is_shown(sign))
    events = (replace(event, lyrics=(), repeat=None, fingerings=()) for event in measure.events if not event.cue)
    form = (Direction(DirectionKind.WORDS, Fraction(0), text=text, above=True) for text in words)
    return replace(measure, events=tuple(events), directions=(*form, *directions))


def _spelt(text: str) -> str:
    """In the letters that uncontracted English braille has."""
    letters = unicodedata.normalize("NFKD", text.replace("ß", "ss")).encode("ascii", "ignore").decode()
    return " ".join(re.findall(r"[A-Za-z0-9.,'-]+", letters))


def _literary(text: str) -> list[str]:
    words = (_ascii(basic.wordToBraille(word)) for word in _spelt(text).split())
    return textwrap.wrap(" ".join(words), LINE_CELLS, break_on_hyphens=False)


def _sung_words(part: Part) -> Iterator[str]:
    """Each verse as a paragraph, after the music."""
    lyrics = [lyric for measure in part.measures for event in measure.events for lyric in event.lyrics]
    for verse in sorted({lyric.verse for lyric in lyrics}):
        own = (each for each in lyrics if each.verse == verse)
        yield from _literary("".join(each.text + ("" if each.syllabic in ("begin", "middle") else " ") for each in own))
        yield ""
