"""Pages with signs that Verovio is not asked to draw: rests are put in their places, and their true boxes renamed."""

from dataclasses import replace

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import crop
from tests.music import kern, sheet_of

SLASH = "noteheadSlashHorizontalEnds"


class Page:
    def __init__(self, source):
        self.flat, self.symbols = true_page(sheet_of(source))

    def named(self, prefix):
        """In reading order."""
        found = [symbol for symbol in self.symbols if symbol.name.startswith(prefix)]
        return sorted(found, key=lambda symbol: (self.staff_of(symbol).middle, symbol.box.x))

    def staff_of(self, symbol):
        return min(self.flat.staves, key=lambda staff: abs(staff.middle - symbol.box.y))

    def add(self, name, x, y, width=1.0, height=1.4, confidence=1.0):
        self.symbols.append(Symbol(name, Box.centred(x, y, width, height), confidence, id=len(self.symbols)))
        return self

    def remove(self, *symbols):
        self.symbols = [symbol for symbol in self.symbols if symbol not in symbols]
        return self

    def draw(self, box):
        crop(self.flat.gray, box)[:], crop(self.flat.ink, box)[:] = 0, 255
        return self

    def fade(self, box):
        gray = crop(self.flat.gray, box)
        gray[:] = 255 - (255 - gray) // 6
        return self

    def on_page(self, number):
        self.symbols = [replace(symbol, page=number) for symbol in self.symbols]
        return self

    def for_rests(self, *names):
        """Each rest in turn gives way to a sign on the middle line, or to nothing."""
        for rest, name in zip(self.named("rest"), names, strict=True):
            self.remove(rest)
            crop(self.flat.ink, rest.box)[:] = 0
            if name:
                self.add(name, rest.box.x, self.staff_of(rest).middle, 1.6, 2)
        return self

    def systems(self):
        return lay_out(self.flat, self.symbols).systems

    def score(self):
        return assemble(self.systems())[0]


def changed(page, symbol, **changes):
    page.symbols[page.symbols.index(symbol)] = replace(symbol, **changes)
    return page


def all_changed(page, symbols, **changes):
    page.symbols = [replace(symbol, **changes) if symbol in symbols else symbol for symbol in page.symbols]
    return page


def spoilt(source, change):
    """``change`` gives the symbols that the detector reports in place of one."""
    page, symbols = true_page(sheet_of(kern(source)))
    return assemble(lay_out(page, [new for symbol in symbols for new in change(symbol, page)]).systems)[0]
