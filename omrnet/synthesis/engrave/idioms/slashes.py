"""Signs that stand in for notes: bar and beat repeats, time slashes and rhythm slashes."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import HeadShape
from omrnet.synthesis.engrave.idioms.head_forms import head_form, slash
from omrnet.synthesis.engrave.idioms.heads import Punches
from omrnet.synthesis.engrave.idioms.page import Page, StaffBar
from omrnet.synthesis.engrave.outlines import Outline, bounds, moved
from omrnet.synthesis.engrave.shapes import Shape, box_of, centred, ellipse, grouped
from omrnet.synthesis.engrave.text import write
from omrnet.synthesis.genre import StaffKind

SLASH = "noteheadSlashHorizontalEnds"
MIN_BAR: Spaces = 5.0  # that a sign is put in
SLASH_ROOM: Spaces = 2.4
_OPENING_ROLES = ("staff", "clef", "keyAccid", "meterSig")
_SPANNERS = ("slur", "tie", "arpeg", "trill", "mordent", "turn", "fermata")


def replace_bars(page: Page) -> None:
    rng, stroke = page.rng, slash(page.rng)
    forms = {
        "repeat1Bar": page.typeface.sign("repeat1Bar") if rng.random() < 0.6 else _percent(stroke, 1, page),
        "repeat2Bars": page.typeface.sign("repeat2Bars") if rng.random() < 0.5 else _percent(stroke, 2, page),
        "repeatBeatDouble": _side_by_side(stroke, 2),
        SLASH: head_form(SLASH, page.typeface, rng),
    }

    def stamp(name: str, x: Spaces, y: Spaces) -> None:
        page.shapes.append(Shape("repeat", moved(forms[name], x, y), label=name))

    for row in page.rows():
        done = None
        for bar, following in pairwise([*row, None]):
            assert bar
            left = max([bar.box.left, *(shape.box.right for shape in bar.with_role(*_OPENING_ROLES[1:]))]) + 1.5
            width, what = (
                bar.box.right - 1.5 - left,
                rng.choices(("keep", "bar", "two", "time", "beats"), (12, 3, 2, 2, 3))[0],
            )
            if bar is done or what == "keep" or width < MIN_BAR - 3:
                continue
            if what == "beats":
                for beam in grouped(bar.shapes, "beam")[1:]:
                    box = box_of(beam)
                    _wipe(page, bar, box.left - 0.3, box.right + 0.3, beam)
                    stamp(rng.choice((SLASH, "repeatBeatDouble")), box.left + 1.3, bar.box.y)
                continue
            _wipe_bar(page, bar)
            if what == "two" and following and not following.with_role(*_OPENING_ROLES[1:]):
                _wipe_bar(page, done := following)
                stamp("repeat2Bars", bar.box.right, bar.box.y)
                _count_over(page, "2", bar.box.right, bar.box.top)
            elif what == "time":
                count = max(1, min(rng.choice((3, 4, 4, 6)), int(width / SLASH_ROOM)))
                for beat in range(count):
                    stamp(SLASH, left + 1 + beat * width / count, bar.box.y)
            else:
                stamp("repeat1Bar", left + width / 2, bar.box.y)


def slash_rhythms(page: Page) -> None:
    """The composer writes a bar of rhythm alone on the middle line."""
    punches = Punches(page)
    for bar in page.bars(StaffKind.PITCHED):
        if all(bar.step_of(head) == 0 for head in bar.with_role("notehead")):
            page.remove(bar.with_role("accid"))
            for chord in bar.chords:
                punches.strike(chord.heads[0], chord, HeadShape.SLASH)


def _side_by_side(stroke: Outline, count: int) -> Outline:
    pitch = float(stroke[0][1, 0] - stroke[0][0, 0]) + 0.35
    return [contour for i in range(count) for contour in moved(stroke, (i - (count - 1) / 2) * pitch, 0)]


def _percent(stroke: Outline, count: int, page: Page) -> Outline:
    strokes, size = _side_by_side(stroke, count), page.rng.uniform(0.4, 0.6)
    reach = bounds(strokes).width / 2 - page.rng.uniform(-0.1, 0.3)
    return strokes + [ellipse(Box.centred(way * reach, way * 0.5, size, size)) for way in (-1, 1)]


def _count_over(page: Page, count: str, x: Spaces, top: Spaces) -> None:
    if page.rng.random() < 0.5:
        [digit] = centred(write(count, page.font("bold"), page.rng.uniform(1.6, 2)), x, top - 1.6)
        digit.label = f"timeSig{count}"
        page.shapes.append(digit)


def _wipe_bar(page: Page, bar: StaffBar) -> None:
    _wipe(page, bar, bar.box.left, bar.box.right, [s for s in bar.shapes if s.role not in _OPENING_ROLES])


def _wipe(page: Page, bar: StaffBar, left: Spaces, right: Spaces, notes: list[Shape]) -> None:
    """Remove some notes, with their ledger lines and whatever begins or ends on them."""
    near = (shape for shape in page.shapes if shape.role in _SPANNERS and abs(shape.box.y - bar.box.y) < 7)
    hanging = [s for s in [*near, *bar.with_role("ledgerLines")] if np.clip(s.box.x, left, right) == s.box.x]
    page.remove([*notes, *hanging])
