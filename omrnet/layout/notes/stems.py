"""Heads that have no stem: it was seen too short, or none is printed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.uprights import inked_rows
from omrnet.layout.symbols.mended import may_be_doubted
from omrnet.notation.duration import HALF, WHOLE
from omrnet.notation.evidence import Source, objections
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, SystemStaff
from omrnet.notation.nearby import XIndex
from omrnet.notation.score import Stem
from omrnet.notation.symbol import Symbol

AT_ITS_SIDE: Spaces = 0.35  # between a stem and the side of a head
MAX_LACK: Spaces = 12.0  # by which a stem may have been seen too short
WANDER: Spaces = 0.25  # to either side of where it was seen
MIN_INKED = 0.95
MIN_STEMLESS = 4  # heads on a line; fewer may just have lost their stems


def longer_stems(page: FlatPage, chords: Sequence[Chord], stems: Sequence[Symbol]) -> dict[Symbol, Symbol]:
    """One across two staves is longer than the detector can see. It is drawn out to the heads that ink joins it to."""
    row = XIndex(filter(may_be_doubted, stems), lambda stem: stem.x)
    ways, longer = {chord.stem: chord.direction for chord in chords}, dict[Symbol, Symbol]()
    for head in (head.sign for chord in chords if not chord.stem for head in chord.heads if head.kind.flags >= HALF):
        for way, x in ((Stem.UP, head.box.right), (Stem.DOWN, head.box.left)):
            for stem in row.between(x - AT_ITS_SIDE, x + AT_ITS_SIDE):
                box = longer.get(stem, stem).box
                top, bottom = (box.bottom, head.y) if way is Stem.UP else (head.y, box.top)
                may_reach = ways.get(stem, way) is way and 0 < bottom - top < MAX_LACK
                if may_reach and inked_rows(page, Box(stem.x - WANDER, top, stem.x + WANDER, bottom)) >= MIN_INKED:
                    longer[stem] = replace(
                        stem, box=replace(box, top=min(box.top, top), bottom=max(box.bottom, bottom))
                    )
    return longer


def with_stemless_notes(line: SystemStaff) -> SystemStaff:
    """Where most black and half heads have no stem, as in chant, none was missed, and their values are as they look."""
    short = [chord for chord in line.chords if chord.heads and chord.heads[0].kind.flags > WHOLE]
    bare = [chord for chord in short if not chord.stem and not chord.marks_beat]
    if len(bare) < MIN_STEMLESS or 3 * len(bare) <= 2 * len(short):
        return line
    plain = {chord: chord.weighed(Source.STEMLESS, against=objections(chord.durations[1:])) for chord in bare}
    return line.with_chords({chord: replace(each, direction=Stem.NONE) for chord, each in plain.items()})
