"""Drum staves: the clef, the heads of cymbals and ghost notes, and the staff of one line."""

from __future__ import annotations

from random import Random

import numpy as np

from omrnet.notation.geometry import Box
from omrnet.notation.heads import HeadShape
from omrnet.synthesis.engrave.idioms.heads import Punches, bracket
from omrnet.synthesis.engrave.idioms.page import Page, StaffBar
from omrnet.synthesis.engrave.outlines import Outline, moved
from omrnet.synthesis.genre import StaffKind

PERCUSSION_CLEF = "unpitchedPercussionClef1"
_S = HeadShape
_CYMBALS = (*[_S.CROSS] * 5, _S.CIRCLED_CROSS, _S.CIRCLED_CROSS, _S.DIAMOND, _S.TRIANGLE)
_ODD_DRUMS = (_S.CROSS, _S.CROSS, _S.CIRCLED_CROSS, _S.DIAMOND, _S.TRIANGLE)
_CYMBAL_STEPS = (-5, 4, 5, 6, 7, 8)


def dress_drums(page: Page) -> None:
    bars = page.bars(StaffKind.DRUMS)
    if not bars:
        return
    rng, punches = page.rng, Punches(page)
    clef = page.typeface.sign(PERCUSSION_CLEF) if rng.random() < 0.6 else _two_bars(rng)
    usual = {step: rng.choice(_CYMBALS) for step in _CYMBAL_STEPS} | {0: rng.choice((_S.NORMAL, _S.NORMAL, _S.CROSS))}
    odd_chance, ghost_chance, habit = rng.choice((0.03, 0.2)), rng.choice((0, 0.1, 0.4)), rng.random()
    barline_reach = rng.choice((1, 1, 2, rng.uniform(0.8, 2)))
    for bar in bars:
        page.remove(bar.with_role("keyAccid", "accid"))
        for shape in bar.with_role("clef"):
            shape.outline, shape.label, shape.code = moved(clef, shape.box.x, bar.box.y), PERCUSSION_CLEF, 0
        for chord in bar.chords:
            for head in chord.heads:
                form = rng.choice(_ODD_DRUMS) if rng.random() < odd_chance else usual.get(bar.step_of(head), _S.NORMAL)
                punches.strike(head, chord, form)
                if rng.random() < ghost_chance * (1 if form is _S.NORMAL else 0.15):
                    bracket(page, head.box, Random(habit))
        if bar.plan.lines == 1:
            _keep_middle_line(page, bar, barline_reach)


def _two_bars(rng: Random) -> Outline:
    width, gap, height = rng.uniform(0.25, 0.6), rng.uniform(0.3, 0.6), rng.uniform(1.8, 2.3)
    return [Box.centred(way * (width + gap) / 2, 0, width, height).corners for way in (-1, 1)]


def _keep_middle_line(page: Page, bar: StaffBar, barline_reach: float) -> None:
    page.remove(line for line in bar.with_role("staff", "ledgerLines") if abs(line.box.y - bar.box.y) > 0.25)
    for stroke in page.barline_shapes(bar):
        if not stroke.code:
            stroke.outline = [np.array([(stroke.box.x, bar.box.y + way * barline_reach) for way in (-1, 1)])]
    for rest in bar.with_role("mRest"):  # it hangs from the one line
        rest.shift(0, bar.box.y - rest.box.top)
