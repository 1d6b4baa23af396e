"""A picture of each kind of symbol, as SVG shapes. A staff space is 250 units, and the y axis points down."""

from __future__ import annotations

import re
from functools import cache
from typing import Any, TypeAlias

from omrnet.export.glyphs import EM, glyph
from omrnet.notation.geometry import Box
from omrnet.notation.vocabulary import VOCABULARY, Family, family_of

Shape: TypeAlias = dict[str, Any]
FRAME = Box.centred(0, 0, 1.1 * EM, 1.1 * EM)  # of a picture, unless its sign is larger
FAINT = {"opacity": 0.25}  # for what only shows where the symbol belongs

NOTES = tuple(f"metNote{value}" for value in ("Whole", "HalfUp", "QuarterUp", "8thUp", "16thUp", "32ndUp", "64thUp"))
_SMUFL_NAMES = {
    **{f"artic{name}": f"artic{name}Above" for name in ("Accent", "Tenuto", "Staccatissimo", "Marcato")},
    "tabClef": "6stringTabClef",
    "fretMuted": "noteheadXBlack",
}
_FLAGS = ("", "flag8thUp", "flag16thUp", "flag32ndUp", "flag64thUp", "flag128thUp")


def _line(path: str, width: int = 40, /, **more: object) -> Shape:
    return {"d": path, "fill": "none", "stroke": "currentColor", "stroke-width": width, **more}


def _sign(name: str, x: float = 0, y: float = 0, size: float = 1, **more: object) -> Shape:
    found = glyph(name)
    return {
        "d": found.outline if found else "",
        "transform": f"translate({x:g} {y:g}) scale({size:g} {-size:g})",
        **more,
    }


def _text(text: str, size: int = 700, y: int = 230, **more: object) -> Shape:
    return {"text": text, "y": y, "font-size": size, "text-anchor": "middle", "font-family": "serif", **more}


def _dot(x: int, y: int) -> Shape:
    return _line(f"M{x} {y}h0", 120, **{"stroke-linecap": "round"})


def _ends(name: str, start: str, end: str) -> dict[str, list[Shape]]:
    """A long mark is known by its two ends: each is drawn with the other in gray."""
    first, last = ("Left", "Right") if "HBar" in name else ("Start", "End")
    width = 200 if "HBar" in name else 50
    return {
        name + first: [_line(start, width), _line(end, width, **FAINT)],
        name + last: [_line(start, width, **FAINT), _line(end, width)],
    }


_STAFF = _line("".join(f"M-450 {y}h900" for y in range(-500, 501, 250)), 25, **FAINT)
_HEAD = _sign("noteheadBlack", -160, 0, **FAINT)
_STEMS_HEAD = _sign("noteheadBlack", -330, 400, **FAINT)
_THICK = 130
_BAR_LINES = {
    "Single": [_line("M0 -500v1000")],
    "Double": [_line("M-70 -500v1000M70 -500v1000")],
    "Final": [_line("M-110 -500v1000"), _line("M70 -500v1000", _THICK)],
    "ReverseFinal": [_line("M110 -500v1000"), _line("M-70 -500v1000", _THICK)],
    "HeavyHeavy": [_line("M-110 -500v1000M110 -500v1000", _THICK)],
    "Dashed": [_line("M0 -500v1000", **{"stroke-dasharray": "140 75"})],
    "Dotted": [_dot(0, y) for y in (-375, -125, 125, 375)],
    "Short": [_line("M0 -250v500")],
    "Tick": [_line("M0 -550v200")],
}
_SHAPED_HEADS = {
    "noteheadTriangleUp": "M-160 120h320L0 -130z",
    "noteShapeMoon": "M-160 -100h320a160 200 0 0 1 -320 0z",
    "noteShapeTriangleRight": "M-160 -120v240h320z",
    "noteShapeSquare": "M-160 -110h320v220h-320z",
    "noteShapeTriangleRound": "M-160 -60Q0 -190 160 -60L0 130z",
}
_BRACE_TOP, _BRACE_BOTTOM = "M150 -500C-150 -350 150 -100 -120 0", "M-120 0C150 100 -150 350 150 500"
_CROSS = "M-170 -130l340 260m0 -260l-340 260"
_WAVE = "q55 -140 112 0t112 0t112 0t112 0"
_DRAWN: dict[str, list[Shape]] = {
    **{f"barline{name}": [_STAFF, *shapes] for name, shapes in _BAR_LINES.items()},
    **{f"{name}Black": [_line(path, fill="currentColor")] for name, path in _SHAPED_HEADS.items()},
    **{name + ending: [_line(path)] for name, path in _SHAPED_HEADS.items() for ending in ("White", "Half")},
    **{
        f"stem{count}": [_STEMS_HEAD, _line("M-20 380V-460"), _sign(flag, -30, -460)]
        for count, flag in enumerate(_FLAGS)
    },
    **{
        f"tremoloFingered{count}": [
            _line("M-400 -450v900M400 -450v900", **FAINT),
            _line("".join(f"M-250 {190 * row - 200}l500 -100" for row in range(count)), 110),
        ]
        for count in (1, 2, 3)
    },
    **_ends("curveOver", "M-450 120Q-250 -120 0 -120", "M0 -120Q250 -120 450 120"),
    **_ends("curveUnder", "M-450 -120Q-250 120 0 120", "M0 120Q250 120 450 -120"),
    **_ends("crescendo", "M0 -90L-450 0L0 90", "M0 -90L450 -180M0 90L450 180"),
    **_ends("diminuendo", "M0 -90L-450 -180M0 90L-450 180", "M0 -90L450 0L0 90"),
    **_ends("volta", "M-450 200v-350H0", "M0 -150h450v350"),
    **_ends("pedalLine", "M-450 -150v300H0", "M0 150h450v-300"),
    **_ends("glissando", "M-450 300L0 0", "M0 0L450 -300"),
    **_ends("trillLine", f"M-450 0{_WAVE}", f"M0 0{_WAVE}"),
    **_ends("restHBar", "M-450 0H0", "M0 0H450"),
    "noteheadBlackSmall": [_sign("noteheadBlack", -110, size=0.65)],
    "noteheadHalfSmall": [_sign("noteheadHalf", -110, size=0.65)],
    "pedalLineChange": [_line("M-450 150h300L0 -150L150 150h300")],
    "braceTop": [_line(_BRACE_TOP, 70), _line(_BRACE_BOTTOM, **FAINT)],
    "braceBottom": [_line(_BRACE_TOP, **FAINT), _line(_BRACE_BOTTOM, 70)],
    "ottavaEnd": [_line("M-450 -100H350", **{"stroke-dasharray": "120 90"}), _line("M300 -100h130v300")],
    "augmentationDot": [_HEAD, _dot(320, 0)],
    "articStaccato": [_HEAD, _dot(0, -300)],
    "repeatDot": [_line("M130 -500v1000M300 -500v1000", **FAINT), _dot(-80, -125), _dot(-80, 125)],
    "arpeggiato": [_line(f"M-450 0{_WAVE}t112 0t112 0t112 0t112 0", 50, transform="rotate(90)")],
    "graceNoteSlash": [_STEMS_HEAD, _line("M-20 380V-460", **FAINT), _line("M-220 50L280 -330")],
    "noteheadXHalf": [_line(_CROSS, 110), _line(_CROSS, stroke="white")],
    "noteheadParenthesis": [_HEAD, _line("M-230 -230q-150 230 0 460M230 -230q150 230 0 460")],
    "repeatBeatDouble": [_line("M-300 250L50 -250M-50 250L300 -250", 110)],
    "endingRange": [_line("M-450 300v-650H450", **FAINT), _text("\N{EN DASH}")],
    "fretboard": [_line("".join(f"M{at} -375v750M-375 {at}h750" for at in range(-375, 376, 250)), 30), _dot(125, 0)],
}
_AROUND_DIGITS = {
    Family.FINGERING: [_sign("noteheadBlack", -160, 420, **FAINT)],
    Family.FRET: [_line("M-500 0h250M250 0h250", **FAINT)],
    Family.ENDING: [_line("M-450 300v-700H450", **FAINT)],
    Family.BAR_NUMBER: [_line("M-450 450h900M-450 450v100", **FAINT)],
    Family.STRING: [_line("M-400 0a400 400 0 0 0 800 0a400 400 0 0 0 -800 0")],
}


@cache
def symbol_pictures() -> dict[str, dict[str, object]]:
    return {name: _picture(name) for name in (*VOCABULARY, *NOTES)}


def _picture(name: str) -> dict[str, object]:
    box, around = FRAME, _AROUND_DIGITS.get(family_of(name))
    if name in _DRAWN:
        shapes = _DRAWN[name]
    elif around and name[-1].isdigit():
        shapes = [*around, _text(name[-1])]
    elif found := glyph(smufl := _SMUFL_NAMES.get(name, name)):
        shapes = [_sign(smufl, -found.box.x, -found.box.y)]
        if name in ("restWhole", "restHalf"):  # they differ only in the side of their line
            shapes.append(_line(f"M-400 {-found.box.y:g}h800", 30, **FAINT))
        box = FRAME.at_least(1.1 * found.box.width, 1.1 * found.box.height)
    else:
        shapes = [_text("".join(re.findall(r"^.|[A-Z\d]", name)), 450, 150)]
    return {"box": [box.left, box.top, box.width, box.height], "shapes": shapes}
