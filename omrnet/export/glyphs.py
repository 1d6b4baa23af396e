"""The outlines of musical signs, from the fonts that Verovio brings."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from omrnet.export.engraving.engraver import MUSIC_FONT
from omrnet.export.musicxml.elements import Element, parse_xml
from omrnet.notation.geometry import Box

EM = 1000  # the units of a music font: four staff spaces


@dataclass(frozen=True)
class Glyph:
    """``outline`` is an SVG path whose y axis points up. That of ``box`` points down."""

    outline: str
    advance: float
    box: Box


@cache
def glyph(key: str | int) -> Glyph | None:
    """By its SMuFL name or code point."""
    for font in (MUSIC_FONT, "Bravura", "Leipzig"):
        entry = _entries(font).get(key)
        if entry is not None and (file := _folder() / font / f"{entry.get('c')}.xml").exists():
            outline = " ".join(path.get("d", "") for path in parse_xml(file.read_bytes()).iter("path"))
            x, y, width, height, advance = (float(entry.get(name, 0)) for name in ("x", "y", "w", "h", "h-a-x"))
            return Glyph(outline, advance, Box(x, -y - height, x + width, -y))
    return None


@cache
def _entries(font: str) -> dict[str | int, Element]:
    entries = parse_xml((_folder() / f"{font}.xml").read_bytes()).findall("g")
    return {key: entry for entry in entries for key in (entry.get("n", ""), int(entry.get("c", "0"), 16))}


def _folder() -> Path:
    spec = find_spec("verovio")  # it is never imported here
    return Path(spec.origin if spec and spec.origin else "verovio").with_name("data")
