"""Handing a score to Verovio, for its pages or for MEI."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal

from lxml import etree

from omrnet.errors import OutputError
from omrnet.export.engraving import mei
from omrnet.export.engraving.facsimile import add_facsimile
from omrnet.export.engraving.source import fold_long_rests, source_of
from omrnet.export.musicxml.elements import Element, parse_xml
from omrnet.export.paper import Paper
from omrnet.notation.page import Page
from omrnet.notation.score import Score
from omrnet.verovio_process import convert
from omrnet.verovio_process.client import TIME_LIMIT

UNITS_PER_SPACE = 18  # of Verovio's page sizes
MUSIC_FONT = "Leland"
TIME_PER_MEASURE = 0.05  # seconds, some twenty times the usual
SHORT_LINE = 0.15  # of the page's width; a last line that takes less is not stretched


def to_mei(score: Score, paper: Paper, pages: Sequence[Page] = ()) -> bytes:
    root = _as_mei(source_of(score, paper), score)
    mei.name_drums(root)
    mei.name_release(root)
    add_facsimile(root, score, pages)
    return etree.tostring(root.getroottree(), encoding="UTF-8", xml_declaration=True)


def engravable(source: Element, score: Score) -> str:
    """What Verovio prints rightly: the source itself, or where that will not do, its MEI."""
    needs_mei = any(bar.multi_rest > 1 or bar.heading for bar in score.bars)
    return etree.tostring(_as_mei(source, score) if needs_mei else source, encoding="unicode")


def _as_mei(source: Element, score: Score) -> Element:
    kept = fold_long_rests(source, score)
    [text] = _by_verovio(etree.tostring(source, encoding="unicode"), score, "mei", {"breaks": "none"})
    root = parse_xml(text.encode())
    mei.restore_bars(root, [score.bars[index] for index in kept])
    return root


def svg_pages(score: Score, paper: Paper) -> list[str]:
    lengths = {
        "pageWidth": paper.width,
        "pageHeight": paper.height,
        "pageMarginLeft": paper.left,
        "pageMarginRight": paper.right,
        "pageMarginTop": paper.top,
        "pageMarginBottom": paper.bottom,
    }
    options: dict[str, object] = {name: round(length * UNITS_PER_SPACE) for name, length in lengths.items()}
    is_laid_out = score.keeps_lines and bool(paper.new_lines)
    options |= {
        "breaks": "encoded" if is_laid_out else "smart" if paper.new_lines else "auto",
        "breaksSmartSb": 0,
        "shrinkToFit": True,
        "justifyVertically": is_laid_out,
        "minLastJustification": SHORT_LINE,
        "lyricWordSpace": 2,
        "header": "encoded",
        "footer": "none",
        "font": MUSIC_FONT,
        "smuflTextFont": "none",
        "spacingLinear": 0.2 if is_laid_out else 0.25,
    }
    return _by_verovio(engravable(source_of(score, paper), score), score, "pages", options)


def _by_verovio(music: str, score: Score, output: Literal["pages", "mei"], options: Mapping[str, object]) -> list[str]:
    time_limit = TIME_LIMIT + TIME_PER_MEASURE * len(score.bars) * len(score.parts)
    same_ids = {"xmlIdChecksum": True}  # so that the same score gives the same file
    if documents := convert(music, output, {**options, **same_ids}, time_limit):
        return documents
    raise OutputError("Verovio could not engrave this score")
