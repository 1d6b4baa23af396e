"""Pages of drums and of tablature, with their true boxes."""

import re
from dataclasses import replace
from fractions import Fraction

import cv2
import numpy as np

from omrnet.decode import assemble
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.page import Page as PageRecord
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import TextRow, Word
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.reader import Sight
from omrnet.review.session.drafts import Draft
from omrnet.review.session.scanned_pages import KeptSide, ScannedPage
from tests.music import kern, spines
from tests.signs import Page

CROSS, CIRCLED = "noteheadXBlack", "noteheadCircleX"
GROOVE = spines(
    "*clefG2; *M4/4; *^; 8ggL 4f; 8ggJ .; 8ccL+8gg 4r; 8ggJ .; 8aaL 4f; 8ggJ .; 8ccL+8gg 4d; 8ggJ .; *v *v; ==;"
)


def drum_page(source=GROOVE, lines=5, clef="unpitchedPercussionClef1"):
    """Kern in the treble clef, with crosses for the heads on and above the top line and for those under the staff."""
    page = Page(source)
    staff = page.flat.staves[-1]
    for index, symbol in enumerate(page.symbols):
        if page.staff_of(symbol) == staff and symbol.name == "gClef":
            page.symbols[index] = Symbol(clef or "ottavaEnd", Box.centred(symbol.box.x, staff.middle, 1.5, 2))
        elif (
            page.staff_of(symbol) == staff and symbol.name == "noteheadBlack" and abs(staff.step_at(symbol.box.y)) > 3.5
        ):
            page.symbols[index] = replace(symbol, name=CROSS)
    page.flat = replace(page.flat, staves=(*page.flat.staves[:-1], replace(staff, lines=lines)))
    return page


class Tab:
    """A tablature from words such as ``3@5/4``, ``0@1+(12)@2/8.`` and ``|``. A stem with no fret is ``/8``.

    With no ``stems``, the values only space it, by their length to the power ``growth``. Under a ``staff`` of kern,
    it stands under that one's notes in turn.
    """

    def __init__(self, text, strings=6, stems=True, staff=None, words=(), joined=True, growth=0.7):
        above = Page(kern(staff)) if staff else None
        left, top = (above.flat.staves[0].left, above.flat.staves[0].bottom + 8) if above else (3, 12)
        self.staff = Staff(left, 0, top + 0.75 * (strings - 1), lines=strings, gap=1.5)
        self.symbols = list(above.symbols) if above else []
        self.gray = np.full((40 * FINE, 150 * FINE), 255, np.uint8)
        self.rows = [TextRow((Word(each, Box(20, 1, 40, 2)),), 2, 1) for each in words]
        self.xs, x = [], left + 6
        columns = iter(sorted({round(s.box.x, 1) for s in above.named("notehead")}) if above else ())
        bars = iter([s.box.x for s in above.named("barline")] if above else ())
        for word in f"{text} |".split():
            if word == "|":
                x = next(bars, x - 0.6)
                self._upright("barlineSingle", x, self.staff.top, self.staff.bottom)
                x += 2
            else:
                x = next(columns, x)
                x += 5 * self._chord(word, x, stems) ** growth
        self.staff = replace(self.staff, right=x - 2)
        for y in self.staff.line_heights:
            self.line((left, y), (self.staff.right, y))
        if above:
            height, width = above.flat.gray.shape
            self.gray[:height, :width] &= above.flat.gray
        if above and joined:
            self.line((left, above.flat.staves[0].top), (left, self.staff.bottom))
        traced = replace(self.staff, size=1.5, gap=1) if strings == 5 else self.staff  # as preprocessing leaves it
        self.staves = (*(above.flat.staves if above else ()), traced)

    def _chord(self, word, x, stems):
        frets, value, dot = re.fullmatch(r"([^/]*)/?(\d*)(\.?)", word).groups()
        self.xs.append(x)
        for bracket, number, string in re.findall(r"(\(?)(\w+)\)?@(\d)", frets):
            y = self.staff.line_heights[int(string) - 1]
            for place, digit in enumerate(number):
                box = Box.centred(x + 0.7 * (place - (len(number) - 1) / 2), y, 0.75, 1.2)
                self._figure(digit, box)
                if digit in "0123456789x":
                    self.symbols.append(Symbol("fretMuted" if digit == "x" else f"fret{digit}", box))
            if bracket:
                self.symbols.append(Symbol("noteheadParenthesis", Box.centred(x, y, 2.4, 1.5)))
        flags = int(value or 4).bit_length() - 3
        if stems and value and flags >= -1:
            self._upright(f"stem{max(0, flags)}", x, self.staff.bottom + 1, self.staff.bottom + 4)
            if dot:
                self.symbols.append(Symbol("augmentationDot", Box.centred(x + 0.7, self.staff.bottom + 1.5, 0.5, 0.5)))
        return Fraction(4, int(value or 4)) * (Fraction(3, 2) if dot else 1)

    def _figure(self, text, box):
        """It is fitted to its box, since OpenCV's versions differ in their fonts."""
        ink = cv2.putText(np.zeros((120, 120), np.uint8), text, (20, 90), 0, 2.5, (255,), 6)
        x, y, width, height = cv2.boundingRect(ink)
        left, top, right, bottom = (round(FINE * edge) for edge in (box.left + 0.05, box.top, box.right, box.bottom))
        ink = cv2.resize(ink[y : y + height, x : x + width], (right - left, bottom - top), interpolation=cv2.INTER_AREA)
        self.gray[top:bottom, left:right] = np.minimum(self.gray[top:bottom, left:right], 255 - ink)

    def _upright(self, name, x, top, bottom):
        self.line((x, top), (x, bottom))
        self.symbols.append(Symbol(name, Box(x - 0.5, top, x + 0.5, bottom)))

    def line(self, start, stop):
        cv2.line(self.gray, *(tuple(round(each * FINE) for each in end) for end in (start, stop)), (0,), 2)

    def arc(self, first, second, string):
        """A curve over a string, between two chords by their count."""
        (left, right), y = (self.xs[first] + 0.3, self.xs[second] - 0.3), self.staff.line_heights[string - 1] - 0.8
        axes = round((right - left) / 2 * FINE), 9
        cv2.ellipse(self.gray, (round((left + right) / 2 * FINE), round(y * FINE)), axes, 0, 180, 360, (0,), 3)
        for name, x in (("curveOverStart", left), ("curveOverEnd", right)):
            self.symbols.append(Symbol(name, Box.centred(x, y, 1, 1)))
        return self

    @property
    def flat(self):
        mesh = (np.stack(np.meshgrid(np.arange(150), np.arange(40)), axis=2) + 0.5) * FINE
        return FlatPage.of(self.gray, self.staves, mesh)

    def picture(self):
        return self.gray[:, : round((self.staff.right + 3) * FINE)]

    def read(self):
        return assemble(lay_out(self.flat, self.symbols, rows=self.rows).systems)

    def score(self):
        return self.read()[0]


def draft_of(page):
    """The page as the review page holds it."""
    symbols = [replace(symbol, image_box=symbol.box.scaled(FINE), id=id) for id, symbol in enumerate(page.symbols)]
    side = KeptSide.keeping(Sight(page.flat, symbols), 1)
    return Draft.of([ScannedPage(PageRecord(1, "page.png", 1, 0, 0, 0), (side,))])


def labels(score, part=0, staff=0):
    """Each chord by its notes' labels and its value. A ``~`` ties on, and ``|`` parts the bars."""

    def word(event):
        notes = "+".join(note.label + "~" * note.tie_start for note in event.notes) or "r"
        return f"{notes}/{2 ** (event.value.flags + 2):g}{'.' * event.value.dots}" if event.value else "R"

    measures = score.parts[part].measures
    return " | ".join(" ".join(word(event) for event in each.events if event.staff == staff) for each in measures)


def notes_of(score, staff=0):
    return [n for part in score.parts for m in part.measures for e in m.events for n in e.notes if n.staff == staff]
