"""What a phrase beside the music says: a jump, a tempo, a rehearsal mark, or just words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from omrnet.notation.geometry import Box
from omrnet.notation.score import Jump
from omrnet.notation.terms import EXPRESSIONS, PLAYERS, plain_words, tempo_of
from omrnet.notation.text import METRONOME, NOTE_LETTERS, TextRow, Word, is_ideograph

PHRASE_GAP = 2.2  # letter heights between two phrases of a row
SPACED_DASH = 1.4  # the same, around a dash that is no hyphen
SURE_WORDS = 0.9  # the confidence that words need, if no musician's dictionary has them
_JUMPS = {
    r"(dc|da capo)\b.*": Jump.DA_CAPO,
    r"(ds|dal segno)\b.*": Jump.DAL_SEGNO,
    "fine": Jump.FINE,
    "(to|al) coda": Jump.TO_CODA,
}


@dataclass(frozen=True)
class Phrase:
    words: tuple[Word, ...]
    size: float

    @property
    def text(self) -> str:
        joints = [self._joint(*pair) for pair in pairwise(self.words)]
        return "".join(word.text + joint for word, joint in zip(self.words, [*joints, ""], strict=True)).replace(
            " .", "."
        )

    def _joint(self, before: Word, after: Word) -> str:
        gap = (after.box.left - before.box.right) / self.size
        if before.hyphen:
            return " - " if gap > SPACED_DASH else "-"
        return "" if is_ideograph(before.text[-1]) and is_ideograph(after.text[0]) and gap < 1 else " "

    @property
    def unsure(self) -> bool:
        return any(word.unsure for word in self.words)

    @property
    def has_words(self) -> bool:
        """Whether it is more than numbers and single letters."""
        return bool(re.search(r"[^\W\d]{3}", self.text)) or sum(map(is_ideograph, self.text)) > 1

    @property
    def box(self) -> Box:
        return Box.union(word.box for word in self.words)

    @property
    def jump(self) -> Jump | None:
        words = " ".join(plain_words(self.text)).replace("d c", "dc").replace("d s", "ds")
        return next((jump for pattern, jump in _JUMPS.items() if re.fullmatch(pattern, words)), None)

    @property
    def tempo(self) -> float | None:
        """Quarter notes a minute, by its metronome mark or else by its words."""
        if mark := METRONOME.search(self.text):
            return int(mark[3]) * NOTE_LETTERS.get(mark[1], 1) * (1.5 if mark[2] else 1) or None
        return tempo_of(self.text)

    @property
    def is_rehearsal_mark(self) -> bool:
        return bool(re.fullmatch(r"[A-Z]{1,2}\d?|\d{1,3}" if self.words[0].framed else "[A-Z]", self.text))

    @property
    def is_legible(self) -> bool:
        """Scraps of music and bar numbers get read too, but not as words."""
        sure = (each for word in self.words if word.confidence >= SURE_WORDS for each in plain_words(word.text))
        is_exact = all(word.size for word in self.words) or any(map(is_ideograph, self.text))
        return (
            self.is_term or (is_exact and self.has_words) or any(len(w) > 2 and re.search("[aeiouy]", w) for w in sure)
        )

    @property
    def is_term(self) -> bool:
        return any(word in EXPRESSIONS for word in plain_words(self.text)) or bool(PLAYERS.fullmatch(self.text))


def phrases_of(row: TextRow, words: Sequence[Word]) -> list[Phrase]:
    groups: list[list[Word]] = []
    for word in (word for word in words if word.text not in "<>"):  # those are accents and hairpins
        last = groups[-1][-1] if groups else None
        is_apart = last and word.box.left - last.box.right > PHRASE_GAP * (word.size or row.size)
        if last is None or is_apart or word.framed != last.framed:
            groups.append([word])
        elif _are_one_term(last.text, word.text):
            groups[-1][-1] = replace(word, text=last.text + word.text, box=Box.union([last.box, word.box]))
        else:
            groups[-1].append(word)
    return [Phrase(tuple(group), group[0].size or row.size) for group in groups]


def _are_one_term(first: str, second: str) -> bool:
    """In wide type."""
    return "".join(plain_words(first + second)) in EXPRESSIONS and bool(plain_words(first) and plain_words(second))
