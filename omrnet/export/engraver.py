"""Handing a score to Verovio, for its pages or for MEI."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

from omrnet.errors import OutputError
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.repeats import spelled_out
from omrnet.export.paper import Paper
from omrnet.notation.score import Score
from omrnet.verovio_process import convert
from omrnet.verovio_process.client import TIME_LIMIT

UNITS_PER_SPACE = 18  # of Verovio's page sizes
MUSIC_FONT = "Leland"
TIME_PER_MEASURE = 0.05  # seconds, some twenty times the usual


def to_mei(score: Score, paper: Paper) -> bytes:
    return _by_verovio(score, paper, "mei", {"breaks": "none"})[0].encode()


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
        "minLastJustification": 0.5,
        "lyricWordSpace": 2,
        "header": "encoded",
        "footer": "none",
        "font": MUSIC_FONT,
        "smuflTextFont": "none",
        "spacingLinear": 0.2 if is_laid_out else 0.25,
    }
    return _by_verovio(score, paper, "pages", options)


def _by_verovio(
    score: Score, paper: Paper, output: Literal["pages", "mei"], options: Mapping[str, object]
) -> list[str]:
    time_limit = TIME_LIMIT + TIME_PER_MEASURE * len(score.bars) * len(score.parts)
    same_ids = {"xmlIdChecksum": True}  # so that the same score gives the same file
    if documents := convert(
        to_musicxml(spelled_out(score), paper).decode(), output, {**options, **same_ids}, time_limit
    ):
        return documents
    raise OutputError("Verovio could not engrave this score")
