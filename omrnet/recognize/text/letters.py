"""From letters that stand together to words, whether the letters come from a PDF or from the OCR network."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from omrnet.notation.geometry import Box
from omrnet.notation.text import Seam, Word, is_ideograph

_HYPHENS = "-\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{EN DASH}\N{EM DASH}\N{SOFT HYPHEN}\N{MINUS SIGN}"


@dataclass(frozen=True, slots=True)
class Letter:
    """A syllable ``may_begin`` with it, for all that its source knows."""

    text: str
    box: Box
    confidence: float = 1.0
    may_begin: bool = True


def words_of(letters: Sequence[Letter]) -> list[Word]:
    """Spaces and hyphens part the words. So does a low line at either end, which is an extender or an old hyphen."""
    kinds = "".join("-" if each.text in _HYPHENS else each.text if each.text in " _" else "a" for each in letters)
    return [_word(letters[slice(*found.span(1))], found[2]) for found in re.finditer("(a+(?:_a+)*)([-_]?)", kinds)]


def _word(letters: Sequence[Letter], ending: str) -> Word:
    starts = accumulate(len(letter.text) for letter in letters)
    seams = tuple(
        Seam(start, before.box.right, after.box.left)
        for start, before, after in zip(starts, letters, letters[1:], strict=False)
        if after.may_begin or is_ideograph(after.text)
    )
    confidences = [letter.confidence for letter in letters]
    return Word(
        "".join(letter.text for letter in letters),
        Box.union(letter.box for letter in letters),
        sum(confidences) / len(confidences),
        hyphen=ending == "-",
        extender=ending == "_",
        seams=seams,
        weakest=min(letter.confidence for letter in [each for each in letters if each.text.isalnum()] or letters),
    )
