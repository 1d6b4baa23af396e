"""Lyrics: which rows are sung, and which note each syllable is sung to."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, Cost, Line, Syllable
from omrnet.notation.terms import EXPRESSIONS, plain_words
from omrnet.notation.text import TextRow, Word

MAX_FIRST_DROP: Spaces = 11.0  # from the staff to the first verse
MAX_VERSE_GAP: Spaces = 6.5  # to the next, which may leave one line out
SAME_VERSE: Spaces = 0.7
ALIGNED: Spaces = 1.0  # between a syllable and its note
UNSUNG: Cost = 3.0  # a word that no note is found for
HELD: Cost = 1.0  # a new syllable on the second note of a tie
LEADING = 2.7  # letter heights from one verse's baseline to the next
LOOSE_LEADING = 0.2  # of a line: verses are more often set loosely than left out
HALF_STOP: Spaces = 0.25  # by which a comma moves a word's middle
HELD_SYLLABLE = 0.25  # what it costs to begin under a note, as only a held syllable does
MIN_HYPHENED = 5  # syllables and hyphens that show a row to be sung
MIN_PLAIN = 4  # words that do so without a hyphen
MOST = 0.6  # of a sung row's words stand under notes
NEARLY_ALL = 0.9  # of a doubtful row's must
_VERSE_NUMBER = re.compile(r"\d+\.\s*")


def place_lyrics(line: Line, rows: Sequence[TextRow], floor: Spaces, known_singer: bool) -> set[Word]:
    """Give syllables to a line's chords, from the rows between it and ``floor``. Gives the words used."""
    notes = _sung_chords(line)
    used: set[Word] = set()
    baselines: list[Spaces] = []
    for row in (row for row in rows if line.staff.bottom + 1 < row.baseline < floor):
        limit = baselines[-1] + MAX_VERSE_GAP if baselines else line.staff.bottom + MAX_FIRST_DROP
        words = [word for word in row.words if word.box.right > line.staff.left and plain_text(word)]
        if not (notes and words and row.baseline < limit):
            continue
        sung = _align(words, notes)
        if _is_verse(words, sung, known_singer or bool(baselines)):
            baselines += [row.baseline] * (not baselines or row.baseline - baselines[-1] > SAME_VERSE)
            for word, chord in sung:
                chord.syllables[_verse_number(baselines, row.size)] = Syllable(
                    plain_text(word), word.hyphen, word.extender
                )
            used.update(row.words)
    return used


def plain_text(word: Word) -> str:
    text = _VERSE_NUMBER.sub("", word.text, 1) if _VERSE_NUMBER.match(word.text) else word.text
    return text if any(character.isalpha() for character in text) else ""


def _verse_number(baselines: list[Spaces], size: Spaces) -> int:
    """A gap of two lines between rows means that the verse between them is silent in this system."""
    return 1 + sum(
        max(1, round((lower - upper) / (LEADING * size) - LOOSE_LEADING)) for upper, lower in pairwise(baselines)
    )


def _sung_chords(line: Line) -> list[Chord]:
    return [chord for chord in line.chords if chord.heads and not chord.options[0].grace]


def _offset(word: Word, chord: Chord) -> Spaces:
    """A syllable is centred under its note; one that is held over several notes begins under the first."""
    body = chord.body
    stops = len(word.text) - len(word.text.rstrip(".,;:!?"))  # engravers centre the letters alone
    return min(
        abs(word.box.x - body.x),
        abs(word.box.x - HALF_STOP * stops - body.x),
        abs(word.box.left - body.left) + HELD_SYLLABLE,
    )


def _align(words: Sequence[Word], notes: Sequence[Chord]) -> list[tuple[Word, Chord]]:
    """The cheapest way to give words to notes in order."""
    costs = np.array([[_offset(w, c) + HELD * all(h.tie_in for h in c.heads) for c in notes] for w in words])
    best = np.zeros((len(words) + 1, len(notes) + 1))
    for i, row in enumerate(costs, 1):
        best[i] = np.minimum.accumulate(np.minimum(best[i - 1] + UNSUNG, np.r_[np.inf, best[i - 1, :-1] + row]))
    pairs, j = [], len(notes)
    for i in range(len(words), 0, -1):
        while j and best[i, j] == best[i, j - 1]:
            j -= 1
        if j and best[i, j] == best[i - 1, j - 1] + costs[i - 1, j - 1]:
            j -= 1
            pairs.append((words[i - 1], notes[j]))
    return pairs[::-1]


def _is_verse(words: Sequence[Word], sung: list[tuple[Word, Chord]], known_singer: bool) -> bool:
    """Lyrics keep under their notes, and are not made of the words that directions are made of."""
    aligned = sum(_offset(word, chord) < ALIGNED for word, chord in sung)
    terms = sum(any(each in EXPRESSIONS for each in plain_words(word.text)) and not word.hyphen for word in words)
    hyphens = sum(word.hyphen for word in words)
    spelled = [each for word in words for each in plain_words(word.text)]
    if (
        2 * terms >= len(words)
        or "".join(spelled) in EXPRESSIONS
        or (all(re.fullmatch("[pmfsrz]+", each) for each in spelled) and spelled)
    ):
        return False
    if known_singer or (hyphens and len(words) + hyphens >= MIN_HYPHENED):
        return aligned >= MOST * len(words)
    return len(words) >= MIN_PLAIN and aligned >= NEARLY_ALL * len(
        words
    )  # over dense notes, any line of prose fits loosely
