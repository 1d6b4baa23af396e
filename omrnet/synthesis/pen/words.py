"""Words and chord symbols by hand. They are there to be told from notes, so what they say is left to chance."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from random import Random

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.shapes import Shape
from omrnet.synthesis.pen.alphabet import CAPITALS, CHORD_SIGNS, DIGITS, SMALL_LETTERS
from omrnet.synthesis.pen.writer import Writer

WORD_GAP: Spaces = 1.0  # printed letters that are nearer are of one word
CHORD_CHANCE = 0.2  # that a word is a chord symbol, on a page that is no lead sheet
LETTERS = SMALL_LETTERS | DIGITS | CAPITALS | CHORD_SIGNS
_COMMON_LETTERS = "aaacddeeeeilmnnooprrssttu"
_CHORD_ENDINGS = ("", "", "7", "7", "-7", "m", "m7", "Δ", "Δ7", "maj7", "6", "9", "ø", "o7", "+", "7♭9", "7♯11", "sus4")


def spell(text: str, left: Spaces, baseline: Spaces, height: Spaces, writer: Writer) -> Box:
    """``height`` is that of a small letter such as n; capitals and digits are nearly twice as tall."""
    habit = writer.habit("letters")
    narrowness, pitch = habit.uniform(0.65, 1.15), habit.uniform(1.0, 1.35)
    boxes = []
    for letter in text:
        is_small = letter in SMALL_LETTERS
        high = height * (0.5 if is_small else 0.9)
        wide = height * narrowness * (0.45 if is_small else 0.6)
        place = (left + wide, baseline - high + writer.slip(0.07))
        boxes.append(writer.sign(LETTERS[letter], letter, place, (wide, high), 0.1, 0.9))
        left += 2 * wide * pitch * (1.3 if letter == "m" else 1)
    return Box.union(boxes)


def write_words(letters: Iterable[Shape], writer: Writer, lead_sheet: bool) -> None:
    """Something of about the same size, in the place of each printed word."""
    rng = writer.rng
    for box in _words(letters):
        height = min(max(box.height * 0.5, 0.6), 1.3) * writer.habit("word size").uniform(0.8, 1.15)
        if rng.random() < (1 - CHORD_CHANCE if lead_sheet else CHORD_CHANCE):
            _write_chord_symbol(box.left, box.bottom, height * writer.habit("chord size").uniform(1, 1.7), writer)
        else:
            spell(_word(max(2, min(round(box.width / height), 9)), rng), box.left, box.bottom - 0.2, height, writer)


def write_over_staff(staff: Box, writer: Writer) -> None:
    """Chord symbols along a staff, as on a lead sheet."""
    rng, habit = writer.rng, writer.habit("chord row")
    height, lift, x = habit.uniform(0.8, 1.7), habit.uniform(2.5, 4), staff.left + rng.uniform(1, 8)
    while x < staff.right - 8:
        _write_chord_symbol(x, staff.top - lift + writer.slip(0.3), height, writer)
        x += rng.uniform(9, 25)


def _words(letters: Iterable[Shape]) -> Iterator[Box]:
    word: Box | None = None
    for box in (letter.box for letter in letters):
        if word and word.left < box.left < word.right + WORD_GAP and abs(box.y - word.y) < word.height + WORD_GAP:
            word = Box.union([word, box])
        else:
            yield from [word] if word else []
            word = box
    yield from [word] if word else []


def _word(length: int, rng: Random) -> str:
    letters = rng.choices([*SMALL_LETTERS, *_COMMON_LETTERS * 2], k=length)
    first = rng.choice(list(CAPITALS)) if rng.random() < 0.25 else letters[0]
    return first + "".join(letters[1:]) + "." * (rng.random() < 0.2)


def _write_chord_symbol(left: Spaces, baseline: Spaces, height: Spaces, writer: Writer) -> None:
    rng = writer.rng
    if rng.random() < 0.12:
        spell("%", left, baseline, height, writer)
        return
    box = spell(rng.choice("ABCDEFG"), left, baseline, height, writer)
    if ending := rng.choice(("", "", "♭", "♭", "♯")) + rng.choice(_CHORD_ENDINGS):
        raised = writer.habit("chord figures").choice((0, 0.5, 0.9)) * height
        box = spell(ending, box.right + 0.2, baseline - raised, height * 0.72, writer)
    if rng.random() < 0.12:
        spell("/" + rng.choice("ABCDEFG"), box.right, baseline + 0.4 * height, height * 0.85, writer)
