"""The paper, the breaks of lines and pages, and the words at the head of the first page."""

from __future__ import annotations

from lxml import etree

from omrnet.export.musicxml.elements import Element, add
from omrnet.export.paper import POINTS_PER_MILLIMETRE, Paper
from omrnet.notation.geometry import Spaces
from omrnet.notation.score import Score

TENTHS = 10  # to a staff space
TITLE_SIZE: Spaces = 4.0
SUBTITLE_SIZE: Spaces = 2.7
CREDIT_SIZE: Spaces = 2.1
RIGHTS_SIZE: Spaces = 1.6
NAMES_DROP: Spaces = 10.0  # from the top margin


def write_defaults(root: Element, paper: Paper) -> None:
    defaults = add(root, "defaults")
    scaling = add(defaults, "scaling")
    add(scaling, "millimeters", f"{4 * paper.space:.3f}")
    add(scaling, "tenths", 4 * TENTHS)
    layout = add(defaults, "page-layout")
    add(layout, "page-height", _tenths(paper.height))
    add(layout, "page-width", _tenths(paper.width))
    margins = add(layout, "page-margins", type="both")
    for side, margin in (("left", paper.left), ("right", paper.right), ("top", paper.top), ("bottom", paper.bottom)):
        add(margins, f"{side}-margin", _tenths(margin))
    add(add(defaults, "system-layout"), "system-distance", _tenths(paper.system_gap))
    add(add(defaults, "staff-layout"), "staff-distance", _tenths(paper.staff_gap))


def write_credits(root: Element, score: Score, paper: Paper) -> None:
    """Each stands where it is usually printed, which is how MuseScore 3 tells what it is."""
    left, middle, right, top = paper.left, paper.width / 2, paper.width - paper.right, paper.height - paper.top
    for kind, text, size, x, y, justify, valign in (
        ("title", score.title, TITLE_SIZE, middle, top, "center", "top"),
        ("subtitle", score.subtitle, SUBTITLE_SIZE, middle, top - 1.3 * TITLE_SIZE, "center", "top"),
        ("composer", score.composer, CREDIT_SIZE, right, top - NAMES_DROP, "right", "bottom"),
        ("arranger", score.arranger, CREDIT_SIZE, right, top - NAMES_DROP - 1.3 * CREDIT_SIZE, "right", "bottom"),
        ("lyricist", score.lyricist, CREDIT_SIZE, left, top - NAMES_DROP, "left", "bottom"),
        ("rights", score.rights, RIGHTS_SIZE, middle, paper.bottom, "center", "bottom"),
    ):
        if text:
            credit = add(root, "credit", page=1)
            add(credit, "credit-type", kind)
            place = {"default_x": _tenths(x), "default_y": _tenths(y), "justify": justify, "valign": valign}
            add(credit, "credit-words", text, font_size=f"{size * paper.space * POINTS_PER_MILLIMETRE:.1f}", **place)


def write_verses(root: Element, score: Score, paper: Paper) -> None:
    """At the foot of the page on which their bar ends."""
    for index, bar in enumerate(score.bars):
        for place, verse in enumerate(bar.verses):
            credit = add(root, "credit", page=1 + sum(start <= index for start in paper.new_pages))
            add(credit, "credit-type", "verse")
            x = paper.left + (paper.width - paper.left - paper.right) * place / len(bar.verses)
            size = f"{CREDIT_SIZE * paper.space * POINTS_PER_MILLIMETRE:.1f}"
            corner = {"default_x": _tenths(x), "default_y": _tenths(paper.bottom + 2 * RIGHTS_SIZE), "valign": "bottom"}
            add(credit, "credit-words", verse, font_size=size, **corner)


def write_break(measure: Element, paper: Paper, index: int) -> None:
    if index in paper.new_pages or index in paper.new_lines:
        measure.insert(0, etree.Element("print", {"new-page" if index in paper.new_pages else "new-system": "yes"}))


def _tenths(length: Spaces) -> int:
    return round(length * TENTHS)
