"""Heads that are meant to have no stem, as in chant."""

from __future__ import annotations

from omrnet.notation.duration import WHOLE
from omrnet.notation.layout import Line
from omrnet.notation.score import Stem

MIN_HEADS = 4  # on a line; fewer may just have lost their stems


def mark_stemless(line: Line) -> None:
    """Where most black and half heads have no stem, none was missed, and their values are as they look."""
    short = [chord for chord in line.chords if chord.heads and chord.heads[0].kind.flags > WHOLE]
    bare = [chord for chord in short if not chord.stem and not chord.marks_beat]
    if len(bare) >= MIN_HEADS and 3 * len(bare) > 2 * len(short):
        for chord in bare:
            chord.direction, chord.options = Stem.NONE, chord.options[:1]
