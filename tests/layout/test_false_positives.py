"""Signs that the detector imagines, and real ones that must stay."""

from omrnet.layout.symbols.weighing import weigh_symbols
from omrnet.notation.geometry import Box
from omrnet.notation.profile import BY_HAND
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import crop
from tests.music import describe, kern
from tests.signs import Page, changed, spoilt

G = "*clefG2 *k[] *M4/4 "


def test_the_gap_between_short_beams_is_no_head():
    def with_ghost(symbol, _):
        ghost = Symbol("noteheadHalf", Box.centred(symbol.box.x - 0.6, symbol.box.top + 1.3, 1.2, 1), 0.7)
        return [symbol, *[ghost] * (symbol.name == "stem2")]

    assert describe(spoilt("*clefG2 *k[] 16cL 16eJ =", with_ghost)) == "C4/16 E4/16"


def test_the_loop_of_a_handwritten_figure_is_no_head():
    figure = Symbol("timeSig4", Box(0, 0, 1.5, 2), 0.98)
    loop, head = (Symbol("noteheadBlack", Box.centred(x, 0.7, 1, 1), 0.9) for x in (0.7, 4))
    assert weigh_symbols(Page(kern(G + "1a =")).flat, [figure, loop, head], BY_HAND).signs == [figure, head]


def test_a_pale_coloured_head_is_kept():
    page = Page(kern(G + "4a 4r 2r ="))
    [head] = page.named("notehead")
    crop(page.fade(head.box).flat.ink, head.box)[:] = 0
    assert describe(changed(page, head, confidence=0.9).score()) == "A4/4 r/4 r/2"
