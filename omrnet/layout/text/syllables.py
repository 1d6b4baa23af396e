"""Where a row of words may be cut into syllables, and what a cut or a join costs there."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Spaces
from omrnet.notation.text import ELISION, Seam, Word, is_ideograph

NEVER: Cost = 100.0
LOST_HYPHEN: Cost = 1.3  # engravers leave it out where there is no room
ODD_SYLLABLE: Cost = 1.2  # more, for a cut that the rule of thumb would not make
SILENT_E: Cost = 1.0  # more, for one before an English or French ending
LOST_SPACE: Cost = 0.7
TWO_WORDS: Cost = 1.0  # on one note
ELIDED: Cost = 0.2  # the same, where vowel meets vowel, or one word has none
FALSE_HYPHEN: Cost = 1.8
NEAR_SPACE = 0.27  # row sizes: a gap that the reader took for none, but may be a space
MAX_JOINED_GAP = 1.1  # row sizes
MAX_ELIDED_GAP = 2.2  # the same, with room for an undertie
_VOWELS = "aeiouyæœøıαεηιουωаеиоуыэюяіє"  # noqa: RUF001
_ONSET = re.compile("(sch|[cpt]h|[bcfgp]l|[bcdfgpt]r|qu|gn|.)$")
_SMALL_KANA = "ぁぃぅぇぉゃゅょァィゥェォャュョー"


@dataclass(frozen=True)
class Fragment:
    """Part of a word. What follows is in another syllable at the cost ``cut``, or in the same one at ``join``."""

    text: str
    left: Spaces
    right: Spaces
    word: Word
    cut: Cost = 0.0
    hyphen: bool = False  # after a cut
    join: Cost = 0.0
    glue: str = ""  # for a join
    ends_word: bool = False


def fragments_of(words: Sequence[Word], size: Spaces) -> list[Fragment]:
    fragments: list[Fragment] = []
    for word, following in zip(words, [*words[1:], None], strict=True):
        *inner, last = _split(word, size)
        join, glue = _join(word, following, size) if following else (NEVER, "")
        fragments += [*inner, replace(last, hyphen=word.hyphen, join=join, glue=glue, ends_word=True)]
    return fragments


def _bare(text: str) -> str:
    """A character for each, in lower case and with no accent."""
    return "".join(unicodedata.normalize("NFD", character.lower())[0] for character in text)


def _has_vowel(text: str) -> bool:
    return any(character in _VOWELS or is_ideograph(character) for character in _bare(text))


def _join(word: Word, following: Word, size: Spaces) -> tuple[Cost, str]:
    gap = (following.box.left - word.box.right) / size
    end, start = (re.sub(r"\W", "", _bare(each.text)) for each in (word, following))
    if gap < MAX_ELIDED_GAP and end and start and end[-1] in _VOWELS and (start.lstrip("h") or "h")[0] in _VOWELS:
        return ELIDED + FALSE_HYPHEN * word.hyphen / 2, ELISION
    if gap > MAX_JOINED_GAP:
        return NEVER, ""
    if not (end and start):  # French sets its stops apart
        return 0.0, ""
    if word.hyphen:
        return FALSE_HYPHEN, "-"
    if _has_vowel(end) and _has_vowel(start):
        return TWO_WORDS, " "
    return 0.0, " " if word.size else ""  # in a picture, that was a wide gap in one word


def _split(word: Word, size: Spaces) -> Iterator[Fragment]:
    start, left = 0, word.box.left
    for seam in word.seams:
        fragment = Fragment(word.text[start : seam.index], left, seam.left, word)
        if cut := _cut(fragment, seam, size):
            yield cut
            start, left = seam.index, seam.right
    yield Fragment(word.text[start:], left, word.box.right, word)


def _cut(fragment: Fragment, seam: Seam, size: Spaces) -> Fragment | None:
    """The fragment as it ends at a seam, if a syllable can end there."""
    word = fragment.word
    before, after = _bare(word.text[: seam.index]), _bare(word.text[seam.index :])
    if not (after[0].isalpha() and _has_vowel(before) and _has_vowel(after)):
        return None
    if is_ideograph(after[0]):
        return None if after[0] in _SMALL_KANA else replace(fragment, join=TWO_WORDS)
    if before[-1] == ELISION:
        return None
    if before[-1] == "_" or (before[-1] == "." and not word.size):  # how a low hyphen is read
        return replace(fragment, text=fragment.text[:-1], hyphen=True, join=ELIDED, glue=ELISION)
    if before[-1] in ",;:!?." or (word.text[seam.index].isupper() and word.text[seam.index - 1].islower()):
        return replace(fragment, join=TWO_WORDS, glue=" ")
    if seam.right - seam.left > NEAR_SPACE * size:
        return replace(fragment, cut=LOST_SPACE)
    silent = SILENT_E * bool(re.fullmatch(r"[^aeiou]*e[sd]?\W*", after))
    return replace(fragment, cut=LOST_HYPHEN + silent + ODD_SYLLABLE * (not _is_usual_cut(before, after)), hyphen=True)


def _is_usual_cut(before: str, after: str) -> bool:
    """Of the consonants between two vowels, the last begins the next syllable, or the last that are said as one."""
    ending, beginning = re.split(f"[{_VOWELS}]", before)[-1], re.split(f"[{_VOWELS}]", after)[0]
    onset = _ONSET.search(ending + beginning)
    return bool(onset) and beginning == onset[0]  # type: ignore[index]
