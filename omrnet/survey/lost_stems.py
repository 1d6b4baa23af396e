"""A black head whose stem was missed, between two notes of one beam and on their side of it, is one of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.notation.duration import EIGHTH, Value
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import BLACK_HEAD
from omrnet.notation.layout import Chord, Cost, Option
from omrnet.notation.nearby import Row
from omrnet.notation.score import Stem
from omrnet.survey.beams import beam_groups, flags_of

NEXT_NOTE: Spaces = 1.2  # a nearer head is of the same column
STEM_LENGTH: tuple[Spaces, Spaces] = (2.0, 7.0)
NOT_OF_THE_BEAM: Cost = 1.0


def lend_values(chords: Sequence[Chord]) -> None:
    bare = (chord for chord in chords if chord.heads and not (chord.stem or chord.settled))
    row = Row((chord for chord in bare if chord.heads[0].kind == BLACK_HEAD), lambda chord: chord.x)
    for group in beam_groups(chord for chord in chords if chord.beam is not None):
        for first, second in pairwise(group):
            for chord in row.between(first.x + NEXT_NOTE, second.x - NEXT_NOTE):
                if _hangs_between(chord, first, second):
                    _prefer(chord, Value(min(flags_of(first), flags_of(second)) or EIGHTH, len(chord.heads[0].dots)))


def _hangs_between(chord: Chord, first: Chord, second: Chord) -> bool:
    length = (chord.body.y - (first.tip[1] + second.tip[1]) / 2) * (1 if first.direction is Stem.UP else -1)
    are_alike = first.staff == chord.staff and first.direction is second.direction
    return are_alike and STEM_LENGTH[0] < length < STEM_LENGTH[1]


def _prefer(chord: Chord, value: Value) -> None:
    """It may still be dirt, at no more cost than before."""
    others = (option for option in chord.options if option.value != value)
    dearer = (replace(option, cost=option.cost + NOT_OF_THE_BEAM) if option.value else option for option in others)
    chord.options = [Option(value), *sorted(dearer, key=lambda option: option.cost)]
