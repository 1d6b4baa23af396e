"""Octave lines whose figure is not seen."""

import numpy as np

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.preprocess.page import FlatPage, crop
from tests.music import describe, kern, sheet_of

G = "*clefG2 *k[] *M4/4 "


def test_an_octave_line_whose_figure_is_worn_away_is_found_by_its_hook():
    page, symbols = true_page(sheet_of(kern(G + "4cc *8va 4ccc 4ddd 4eee = 2fff *X8va 2ff =")))
    [figure], [hook] = ([s for s in symbols if s.name == name] for name in ("ottava", "ottavaEnd"))
    gray, y = page.gray.copy(), hook.box.top + 0.2
    crop(gray, Box(figure.box.left - 0.2, figure.box.top - 0.2, hook.box.right, figure.box.bottom + 0.2))[:] = 255
    for x in np.arange(figure.box.left + 1.5, hook.box.x - 1, 1.4):
        crop(gray, Box(x, y, x + 1, y + 0.2))[:] = 0
    symbols.remove(figure)
    score, _ = assemble(lay_out(FlatPage.of(gray, page.staves, page.mesh), symbols).systems)
    assert describe(score) == "C5/4 C6/4 D6/4 E6/4 | F6/2 F5/2"
