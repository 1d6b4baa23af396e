"""One page of the score, engraved again. The id of a note or rest begins with ``s`` and its symbol's index."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import count

from omrnet.errors import OutputError
from omrnet.export.engraving.engraver import engravable
from omrnet.export.engraving.source import source_of
from omrnet.notation.score import ClefChange, Event, Note, Part, Score, piece_ranges
from omrnet.result import Result
from omrnet.review.session.score_positions import clef_at
from omrnet.verovio_process import render_svg

UNITS_PER_SPACE = 18  # of Verovio's page sizes
MIN_WIDTH = 60  # staff spaces
REPEATED = "#8A8A8A"  # the colour of notes that a repeat sign stands for
DIFFERENT = "#E0216F"  # that of the notes in which an answer differs
BAR_WIDTH = 300  # staff spaces, of which a bar by itself takes what it needs
SLACK = 1.12  # Verovio sets notes wider than most plates do


def engrave_page(result: Result, number: int) -> bytes:
    """An SVG, with the lines broken where the page breaks them."""
    bars = [index for index, bar in enumerate(result.score.bars) if bar.page == number]
    if not bars:
        raise OutputError(f"page {number} has no music")
    piece = next(piece for piece in piece_ranges(result.score.bars) if bars[0] in piece)
    concerned = range(piece.start, max(piece.stop, bars[-1] + 1))
    players = [part for part in result.score.parts if any(part.measures[index].checks for index in concerned)]
    score = _excerpt(replace(result.score, parts=tuple(players) or result.score.parts), bars[0], bars[-1] + 1)
    root, serial = source_of(score), count()
    for part, element in zip(score.parts, root.iter("part"), strict=True):
        for index, measure, written in zip(bars, part.measures, element.iter("measure"), strict=True):
            written.set("id", f"b{index}-{next(serial)}")
            events = sorted(measure.events, key=lambda event: event.voice)
            signs = ((each.symbols, event.repeat) for event in events for each in event.notes or (event,))
            for (symbols, repeat), note in zip(signs, written.iter("note"), strict=True):
                if symbols:
                    note.set("id", f"s{symbols[0]}-{next(serial)}")
                if repeat:
                    note.set("color", REPEATED)
    edges = [edge for s in result.symbols if s.page == number for edge in (s.box.left, s.box.right)]
    width = round(max(MIN_WIDTH, SLACK * (max(edges) - min(edges))), -1)
    return _by_verovio(engravable(root, score), width, root.find(".//print") is not None, bool(score.title))


def engrave_bar(score: Score, marked: Container[Note | Event]) -> bytes:
    """A score of one bar and one part, with some of its notes and rests in colour."""
    root = source_of(score)
    events = sorted(score.parts[0].measures[0].events, key=lambda event: event.voice)
    for each, note in zip(
        (each for event in events for each in event.notes or (event,)), root.iter("note"), strict=True
    ):
        if each in marked:
            note.set("color", DIFFERENT)
    return _by_verovio(engravable(root, score), BAR_WIDTH, False, False, is_trimmed=True)


def bar_alone(score: Score, part: int, bar: int) -> Score:
    whole = _excerpt(replace(score, parts=(score.parts[part],)), bar, bar + 1)
    own = whole.parts[0]
    events = tuple(replace(event, slurs=()) for event in own.measures[0].events)
    bare = replace(own, name="", measures=(replace(own.measures[0], events=events, directions=()),))
    return Score((replace(whole.bars[0], heading=None, multi_rest=0),), (bare,))


def _excerpt(score: Score, start: int, stop: int) -> Score:
    def cut(part: Part) -> Part:
        first, *rest = part.measures[start:stop]
        opening = tuple(ClefChange(clef_at(part, staff, start), staff) for staff in range(part.staves))
        later = tuple(change for change in first.clefs if change.onset > Fraction(0))
        return replace(part, measures=(replace(first, clefs=opening + later), *rest))

    title, composer = ("", "") if start else (score.title, score.composer)
    return Score(score.bars[start:stop], tuple(map(cut, score.parts)), title, composer)


@lru_cache(maxsize=16)
def _by_verovio(music: str, width: float, has_breaks: bool, has_title: bool, is_trimmed: bool = False) -> bytes:
    """One tall SVG, of a width in staff spaces."""
    durations = {
        "pageWidth": round(width * UNITS_PER_SPACE) + 120,
        "pageHeight": 60000,
        "pageMarginLeft": 70,
        "adjustPageHeight": True,
        "adjustPageWidth": is_trimmed,
        "breaks": "line" if has_breaks else "auto",
        "footer": "none",
        "header": "auto" if has_title else "none",
        "font": "Leland",
        "spacingLinear": 0.2,
        "svgViewBox": True,
    }
    if svg := render_svg(music, durations):
        return svg.encode()
    raise OutputError("Verovio could not engrave this page; it can still be mended and downloaded")
