"""A stem that is longer than the detector can see, as in a chord across two staves, is followed through the ink."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.notation.duration import HALF
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Head, Sign
from omrnet.notation.nearby import Row
from omrnet.notation.score import Stem
from omrnet.preprocess.page import FlatPage, crop

AT_ITS_SIDE: Spaces = 0.35  # between a stem and the side of a head
MAX_LACK: Spaces = 12.0  # by which a stem may have been seen too short
WANDER: Spaces = 0.25  # to either side of where it was seen
MIN_INKED = 0.95


def lengthen_stems(page: FlatPage, chords: Sequence[Chord], stems: Sequence[Sign]) -> bool:
    """Draw stems out to the heads that have none, where ink joins the two. Gives whether any was."""
    row, ways = Row(stems, lambda stem: stem.x), {chord.stem: chord.direction for chord in chords}
    bare = (head for chord in chords if not chord.stem for head in chord.heads if head.kind.flags >= HALF)
    boxes = [stem.box for stem in stems]
    for head in bare:
        for way, x in ((Stem.UP, head.sign.box.right), (Stem.DOWN, head.sign.box.left)):
            for stem in row.between(x - AT_ITS_SIDE, x + AT_ITS_SIDE):
                if ways.get(stem, way) is way and _runs_on_to(page, stem, head, way):
                    stem.box = replace(stem.box, **{"bottom" if way is Stem.UP else "top": head.sign.y})
    return boxes != [stem.box for stem in stems]


def _runs_on_to(page: FlatPage, stem: Sign, head: Head, way: Stem) -> bool:
    top, bottom = (stem.box.bottom, head.sign.y) if way is Stem.UP else (head.sign.y, stem.box.top)
    if not 0 < bottom - top < MAX_LACK:
        return False
    between = crop(page.ink, Box(stem.x - WANDER, top, stem.x + WANDER, bottom))
    return bool(between.size and between.any(axis=1).mean() >= MIN_INKED)
