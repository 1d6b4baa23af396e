"""From signs to the chord symbols and the stacks of figures that they may spell. The layout says which they are."""

from __future__ import annotations

import heapq
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

from omrnet.notation.chord_signs import ACCIDENTALS, ROOTS
from omrnet.notation.geometry import Box
from omrnet.notation.harmony import NO_CHORD, parse_chord
from omrnet.notation.nearby import clusters
from omrnet.notation.text import FIGURE, RowKind, TextRow, Word
from omrnet.recognize.text.blots import are_inside
from omrnet.recognize.text.chord_network import ChordSign

# Lengths are in the height of the root's letter, or of a figure.
SIGN_GAP = 0.6  # between the signs of one symbol
RISE, DROP = 1.0, 0.6  # of a sign's middle, above the root's top and below its foot
TOUCHING = 0.22  # letters of one word are nearer
WORD_GAP = 0.75  # and the words of one phrase
SAME_BASELINE = 0.15
STACKED = 0.6  # of the smaller sign's height, between the middles of two in a stack
FIGURE_LEADING = 1.0  # the most paper between two figures of a stack
FIGURE_GAP = 0.35  # between a figure and its accidental
MIN_PROSE_WORDS = 4  # on a baseline, that outweigh a few lone capitals
BEAM = 24  # spellings that are weighed for one symbol
MIN_CHANCE = 0.12  # of a symbol's spelling
SURE_FIGURE = 0.5
MIN_FIGURES = 3  # that make a row of figured bass


def chord_rows(signs: Sequence[ChordSign], letters: Sequence[Box]) -> list[TextRow]:
    """A row for each symbol. ``letters`` are the boxes of all that may be text, chord or not."""
    free = sorted((_as_its_row_has_it(sign, signs) for sign in signs), key=lambda sign: sign.box.left)
    found: list[tuple[Word, Box]] = []
    for root in [sign for sign in free if sign.text in (*ROOTS, "N", NO_CHORD)]:
        if root in free and (spelled := _spell(_in_reading_order(_gather(root, free)))):
            word, used = spelled
            found.append((word, root.box))
            free = [sign for sign in free if sign not in used]
    if not found:
        return list(_figure_rows(free, letters))
    loose = _letters_outside([word for word, _ in found if not word.text.isalpha()], letters)
    found = [(word, letter) for word, letter in found if not _is_part_of_word(word, letter, loose)]
    others = _letters_outside([word for word, _ in found], letters)
    rows: list[TextRow] = []
    for word, letter in found:
        beside = [box for box in others if _is_level(box, letter)]
        level_chords = sum(_is_level(other, letter) for _, other in found)
        prose = [r.words[0].box for r in rows if r.words[0].in_prose and _is_level(r.words[0].box, letter)]
        runs_on = any(gap < SIGN_GAP for gap in _gaps(word, letter, prose))  # as in "played A-A-B"
        in_prose = runs_on or _is_in_phrase(word, letter, beside) or _is_outnumbered(level_chords, letter, beside)
        rows.append(TextRow((replace(word, in_prose=in_prose),), letter.bottom, letter.height, RowKind.CHORD))
    return rows + list(_figure_rows(free, others))


def _as_its_row_has_it(sign: ChordSign, signs: Sequence[ChordSign]) -> ChordSign:
    """In a row of figures, with no other root, a "G" that may be a 6 is one."""
    digits = [(text, chance + sign.chance) for text, chance in sign.readings if text.isdigit()]
    if sign.text not in ROOTS or not digits:
        return sign
    row = [other.text for other in signs if other is not sign and _is_level(other.box, sign.box)]
    is_of_figures = sum(map(str.isdigit, row)) >= MIN_FIGURES and not any(text in ROOTS for text in row)
    return ChordSign(sign.box, (digits[0],)) if is_of_figures else sign


def _letters_outside(words: Sequence[Word], letters: Sequence[Box]) -> list[Box]:
    return list(compress(letters, ~are_inside(letters, [word.box for word in words])))


def _gather(root: ChordSign, signs: Sequence[ChordSign]) -> list[ChordSign]:
    """The root with the signs that follow it closely, up to the next root."""
    group, right, height = [root], root.box.right, root.box.height
    start = root.box.x + root.box.width / 4
    ceiling, floor = root.box.top - RISE * height, root.box.bottom + DROP * height
    for sign in signs:
        box = sign.box
        if box.left > right + SIGN_GAP * height:
            break
        if box.right < start or box.x <= start or not ceiling < box.y < floor:
            continue
        if box.top > root.box.bottom and not any(each.text == "/" for each in group):  # only a bass hangs so low
            continue
        if box.bottom < root.box.top and all(each.text in (*ROOTS, *ACCIDENTALS) for each in group):
            continue  # only a stack rises so high, after a figure: this is of the line above
        gap = (box.left - right) / height
        is_next_root = sign.text in ROOTS and group[-1].text not in "/." and (gap > TOUCHING or sign.chance < 1)
        if is_next_root and sign.readings[0][0]:
            break
        group.append(sign)
        right = max(right, box.right)
    return group


def _in_reading_order(signs: list[ChordSign]) -> list[ChordSign]:
    """A stack is read row by row, from the top; but a word such as "mi" comes before the figure over it."""
    stacked = [(a, b) for a in signs[1:] for b in signs[1:] if _stands_over(a.box, b.box)]
    if not stacked:
        return signs
    upper, lower = stacked[0]
    first = min(signs.index(sign) for pair in stacked for sign in pair)
    last = next((i for i in range(first, len(signs)) if signs[i].text in (")", "/")), len(signs))
    rows = [
        [s for s in signs[first:last] if (s.box.y < (upper.box.y + lower.box.y) / 2) == top] for top in (True, False)
    ]
    lower_leads = lower.text.isalpha() or lower.text in "-+"
    return [*signs[:first], *rows[lower_leads], *rows[not lower_leads], *signs[last:]]


def _stands_over(upper: Box, lower: Box) -> bool:
    shared = min(upper.right, lower.right) - max(upper.left, lower.left)
    return shared > min(upper.width, lower.width) / 2 and lower.top > upper.y + STACKED * upper.height / 2


def _spell(signs: Sequence[ChordSign]) -> tuple[Word, Sequence[ChordSign]] | None:
    """The likeliest reading that is a chord. What follows a chord and spoils it, such as "(fill)", is left off."""
    beam: list[tuple[float, tuple[str, ...]]] = [(1.0, ())]
    best = None
    for count, sign in enumerate(signs, 1):
        longer = ((chance * own, (*texts, text)) for chance, texts in beam for text, own in sign.readings)
        beam = heapq.nlargest(BEAM, longer)
        chords = [(chance, texts) for chance, texts in beam if texts[0] and _is_chord("".join(texts))]
        if chords and chords[0][0] >= MIN_CHANCE:
            chance, texts = chords[0]
            used = [each for each, text in zip(signs, texts, strict=False) if text]
            # A sign that is left off was perhaps misread, unless it is a PDF's own.
            doubt = min((1 - each.chance for each in signs[count:] if each.chance < 1), default=1)
            box = Box.union(each.box for each in used)
            best = Word("".join(texts), box, chance, weakest=min(chance, doubt)), used
    return best


def _is_chord(text: str) -> bool:
    return text.count("(") == text.count(")") and parse_chord(text) is not None


def _is_level(box: Box, letter: Box) -> bool:
    """Whether it stands on the letter's baseline, or hangs from it as a "p" does."""
    if box.bottom < letter.top or box.top > letter.bottom:
        return False
    drop = (box.bottom - letter.bottom) / letter.height
    return abs(drop) < SAME_BASELINE or (0 < drop < 0.5 and box.top < letter.y and box.height < 1.5 * letter.height)


def _gaps(word: Word, letter: Box, beside: Sequence[Box]) -> list[float]:
    return [max(box.left - word.box.right, word.box.left - box.right) / letter.height for box in beside]


def _is_part_of_word(word: Word, letter: Box, letters: Sequence[Box]) -> bool:
    """The "A" of "Allegro", or the "Do" of "Dolce"."""
    near = (box for box in letters if box.top < letter.bottom and letter.top < box.bottom)
    beside = _letters_outside([word], [box for box in near if _is_level(box, letter)])
    return word.text.isalpha() and any(gap < TOUCHING for gap in _gaps(word, letter, beside))


def _is_in_phrase(word: Word, letter: Box, beside: Sequence[Box]) -> bool:
    return any(gap < WORD_GAP for gap in _gaps(word, letter, beside))


def _is_outnumbered(chords: int, letter: Box, beside: Sequence[Box]) -> bool:
    """A capital in a line of lyrics is a word."""
    words = clusters(sorted(beside, key=lambda box: box.x), lambda box: box.x, 1.2 * letter.height)
    return sum(len(word) > 1 for word in words) >= max(MIN_PROSE_WORDS, 2 * chords)


def _figure_rows(signs: Sequence[ChordSign], letters: Sequence[Box]) -> Iterator[TextRow]:
    """A row for each stack of digits and accidentals that no letter stands beside."""
    figures = [sign for sign in signs if re.fullmatch(FIGURE, sign.text) and sign.chance >= SURE_FIGURE]
    letters = list(compress(letters, ~are_inside(letters, [sign.box for sign in figures])))
    stacks: list[list[ChordSign]] = []
    for sign in sorted(figures, key=lambda sign: sign.box.top):
        joined = [stack for stack in stacks if any(_adjoins(sign.box, other.box) for other in stack)]
        stacks = [stack for stack in stacks if stack not in joined] + [[sign, *(s for each in joined for s in each)]]
    for stack in stacks:
        height = min(sign.box.height for sign in stack)
        rows = clusters(sorted(stack, key=lambda sign: sign.box.y), lambda sign: sign.box.y, STACKED * height)
        texts = ["".join(sign.text for sign in sorted(row, key=lambda sign: sign.box.x)) for row in rows]
        chance = min(sign.chance for sign in stack)
        word = Word(" ".join(texts), Box.union(sign.box for sign in stack), chance, weakest=chance)
        top = rows[0][0].box
        is_alone = not _is_in_phrase(word, top, [box for box in letters if _is_level(box, top)])
        if is_alone and all(re.fullmatch(FIGURE, text) for text in texts):
            yield TextRow((word,), top.bottom, height, RowKind.FIGURES)


def _adjoins(a: Box, b: Box) -> bool:
    height = min(a.height, b.height)
    across, down = max(a.left - b.right, b.left - a.right), max(a.top - b.bottom, b.top - a.bottom)
    return (across < 0 and down < FIGURE_LEADING * height) or (across < FIGURE_GAP * height and down < -height / 2)
