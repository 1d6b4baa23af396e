"""MEI's link from each bar to its place on the scan."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from lxml import etree

from omrnet.export.engraving.mei import MEI, XML_ID
from omrnet.export.musicxml.elements import Element
from omrnet.notation.page import Page
from omrnet.notation.score import Score


def add_facsimile(root: Element, score: Score, pages: Sequence[Page]) -> None:
    """A surface for each page, in its pixels. A bar has a zone on each page that prints it, as a set of parts does."""
    facsimile = etree.Element(f"{MEI}facsimile")
    surfaces = {page.number: (page, _surface(facsimile, page)) for page in pages}
    folded = {index + later for index, bar in enumerate(score.bars) for later in range(1, bar.multi_rest)}
    printed: dict[int, list[tuple[float, float]]] = {}
    indices = (index for index in range(len(score.bars)) if index not in folded)
    for index, measure in zip(indices, list(root.iter(f"{MEI}measure")), strict=True):
        corners: dict[int, list[tuple[float, float]]] = defaultdict(list)
        for check in score.checks(index):
            corners[check.page or score.bars[index].page] += check.outline
        printed = corners or printed  # the later bars of a multi-bar rest are printed with its first
        ids = {number: f"zone-{index + 1}-{number}" for number in printed if number in surfaces}
        for number, id in ids.items():
            (page, surface), (xs, ys) = surfaces[number], zip(*printed[number], strict=True)
            edges = _edges(max(0, min(xs)), max(0, min(ys)), min(page.width, max(xs)), min(page.height, max(ys)))
            etree.SubElement(surface, f"{MEI}zone", {XML_ID: id, "type": "measure", **edges})
        if ids:
            measure.set("facs", " ".join(f"#{id}" for id in ids.values()))
    for music in root.iterfind(f"{MEI}music") if pages else ():
        music.insert(0, facsimile)


def _surface(facsimile: Element, page: Page) -> Element:
    """Its picture is named without its folder."""
    file = Path(page.file)
    target = quote(file.name, errors="surrogateescape")
    target += f"#page={page.in_file}" if page.in_file > 1 or file.suffix.lower() == ".pdf" else ""
    surface = etree.SubElement(
        facsimile, f"{MEI}surface", {"n": str(page.number), **_edges(0, 0, page.width, page.height)}
    )
    etree.SubElement(surface, f"{MEI}graphic", target=target, width=f"{page.width}px", height=f"{page.height}px")
    return surface


def _edges(*edges: float) -> dict[str, str]:
    return {name: str(round(edge)) for name, edge in zip(("ulx", "uly", "lrx", "lry"), edges, strict=True)}
