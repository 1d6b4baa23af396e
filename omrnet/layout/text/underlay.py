"""Fitting a row's syllables to the notes that they are sung to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from omrnet.layout.text.syllables import NEVER, Fragment
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Floats, Spaces
from omrnet.notation.layout import Chord, Curve, Syllable, SystemStaff
from omrnet.notation.nearby import clusters

UNSUNG: Cost = 3.0  # a word that no note is found for
TIED: Cost = 1.0  # a new syllable on the second note of a tie
BEAMED: Cost = -0.7  # a note under a beam often has a syllable of its own
DETACHED: Cost = -1.5  # and one that nothing joins to the note before nearly always has
HALF_STOP: Spaces = 0.25  # by which a comma moves a word's middle
HELD_SYLLABLE: Cost = 0.25  # to begin under a note, as only a held syllable does
SAME_COLUMN: Spaces = 0.7  # between the notes of two voices that sound together
MAX_FRAGMENTS = 12  # in one syllable


@dataclass(frozen=True)
class Slot:
    """A note that could take a syllable, at a cost."""

    chord: Chord
    cost: Cost


@dataclass(frozen=True)
class Sung:
    """``offset`` is how far the syllable stands from where its note would have it."""

    syllable: Syllable
    chord: Chord
    offset: Spaces


def slots_of(line: SystemStaff, curves: Sequence[Curve]) -> list[Slot]:
    """Of the voices that sound together, the upper one has the words."""
    sung = [chord for chord in line.chords if chord.heads and not chord.durations[0].grace]
    columns = clusters(sung, lambda chord: chord.x, SAME_COLUMN)
    chords = [min(column, key=lambda chord: chord.body.top + chord.tip[1]) for column in columns]
    xs = {chord.anchor: chord.x for chord in line.chords}
    slurs = [(curve.start.x, xs[curve.last]) for curve in curves if curve.last in xs]

    def cost(before: Chord | None, chord: Chord) -> Cost:
        if all(head.tie_in for head in chord.heads):
            return TIED
        if before and any(start < before.body.right + SAME_COLUMN and chord.x <= end for start, end in slurs):
            return 0.0
        return BEAMED if before and chord.beam is not None and chord.beam == before.beam else DETACHED

    return [Slot(chord, cost(before, chord)) for before, chord in pairwise([None, *chords]) if chord]


def fit(fragments: Sequence[Fragment], slots: Sequence[Slot]) -> list[Sung]:
    """The cheapest way to make syllables of the fragments and give them to notes, in order."""
    places = np.array([(slot.chord.body.x, slot.chord.body.left) for slot in slots]).T
    own = np.array([slot.cost for slot in slots])
    # best[i, j] is for the first i fragments and the first j notes; the last syllable began at starts[i, j].
    best = np.full((len(fragments) + 1, len(slots) + 1), np.inf)
    best[0], starts, word_start = 0, np.zeros(best.shape, int), 0
    skips: dict[int, int] = {}
    for end, last in enumerate(fragments, 1):
        starts[end] = -1
        if last.ends_word:
            best[end], skips[end], word_start = best[word_start] + UNSUNG * _is_word(last), word_start, end
        joins = 0.0
        for start in range(end - 1, max(-1, end - 1 - MAX_FRAGMENTS), -1):
            offered = best[start, :-1] + _offsets(fragments[start:end], places) + own + joins + last.cut
            better = np.flatnonzero((offered < best[end, 1:]) & any(map(_is_word, fragments[start:end]))) + 1
            best[end, better], starts[end, better] = offered[better - 1], start
            if (joins := joins + fragments[start - 1].join) >= NEVER:
                break
        best[end] = np.minimum.accumulate(best[end])
    sung, end, slot = [], len(fragments), len(slots)
    while end:
        while slot and best[end, slot] == best[end, slot - 1]:
            slot -= 1
        if (start := int(starts[end, slot])) < 0:
            end = skips[end]
        else:
            span, end, slot = fragments[start:end], start, slot - 1
            sung.append(Sung(_syllable(span), slots[slot].chord, float(_offsets(span, places)[slot])))
    return sung[::-1]


def _is_word(fragment: Fragment) -> bool:
    return any(character.isalpha() for character in fragment.word.text)


def _offsets(span: Sequence[Fragment], places: Floats) -> Floats:
    """A syllable is centred under its note; one that is held over several notes begins under the first."""
    (middles, lefts), left, text = places, span[0].left, span[-1].text
    middle = (left + span[-1].right) / 2
    stops = len(text) - len(text.rstrip(".,;:!?"))  # engravers centre the letters alone
    centred = np.minimum(abs(middle - middles), abs(middle - HALF_STOP * stops - middles))
    return np.asarray(np.minimum(centred, abs(left - lefts) + HELD_SYLLABLE))


def _syllable(span: Sequence[Fragment]) -> Syllable:
    last = span[-1]
    text = "".join(fragment.text + fragment.glue for fragment in span[:-1]) + last.text
    unsure = any(fragment.word.unsure for fragment in span)
    return Syllable(text, last.hyphen, last.ends_word and last.word.extender, unsure)
