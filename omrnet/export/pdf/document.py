"""The PDF file: MuPDF draws each page's shapes, and then its words."""

from __future__ import annotations

import threading
from dataclasses import replace

import pymupdf

from omrnet.export.engraving.engraver import svg_pages
from omrnet.export.formats import PDF_PRODUCER
from omrnet.export.musicxml.page_layout import RIGHTS_SIZE
from omrnet.export.paper import POINTS_PER_MILLIMETRE, Paper
from omrnet.export.pdf.drawing import Drawing, Run
from omrnet.export.pdf.lettering import Letterer
from omrnet.notation.score import Score

HEAD_SIZE = 2.3  # staff spaces
MAX_NAME = 80  # characters
_one_at_a_time = threading.Lock()  # PyMuPDF is not safe for threads


def to_pdf(score: Score, paper: Paper) -> bytes:
    own_name = ", ".join(filter(None, (part.name for part in score.parts))) if not score.keeps_lines else ""
    pages = svg_pages(replace(score, rights=""), paper)  # Verovio would lose the copyright line
    width, height = (side * paper.space * POINTS_PER_MILLIMETRE for side in (paper.width, paper.height))
    with _one_at_a_time, pymupdf.open() as document:
        letterer = Letterer()
        for number, drawing in enumerate(Drawing(svg, score.title) for svg in pages):
            words = [run for line in drawing.lines for run in drawing.set_line(line, letterer.width_of)]
            with pymupdf.open("svg", drawing.shapes(width, height)) as picture:
                document.insert_pdf(pymupdf.open("pdf", picture.convert_to_pdf()))
            letterer.write(document[-1], words, drawing.scale_to(width, height))
            if number == 0 and score.rights:
                letterer.write(document[0], [_footer(score.rights, paper, letterer)], width / paper.width)
            letterer.write(document[-1], _running_head(own_name, number + 1, paper, letterer), width / paper.width)
        document.set_metadata({"title": score.title, "author": score.composer, "producer": PDF_PRODUCER})
        document.subset_fonts()
        content: bytes = document.tobytes(garbage=4, deflate=True, no_new_id=True)
    return content


def _footer(text: str, paper: Paper, letterer: Letterer) -> Run:
    """Centred in the bottom margin, and small enough to fit."""
    run = Run(" ".join(text.split()), RIGHTS_SIZE, bold=False, italic=False)
    natural = max(letterer.width_of(run), 1)
    width = min(natural, paper.width - paper.left - paper.right)
    return replace(run, size=run.size * width / natural, x=(paper.width - width) / 2, y=paper.height - paper.bottom / 2)


def _running_head(name: str, number: int, paper: Paper, letterer: Letterer) -> list[Run]:
    """A part has its name on every page, and each page but the first has its number in the outer corner."""
    y = (paper.top + HEAD_SIZE) / 2
    runs = [Run(" ".join(name.split())[:MAX_NAME], HEAD_SIZE, bold=number == 1, italic=False, x=paper.left, y=y)]
    if number > 1:
        figure = Run(str(number), HEAD_SIZE, bold=False, italic=False, y=y)
        x = paper.width - paper.right - letterer.width_of(figure) if number % 2 else paper.left
        runs = [replace(runs[0], x=(paper.width - letterer.width_of(runs[0])) / 2), replace(figure, x=x)]
    return [run for run in runs if run.text]
