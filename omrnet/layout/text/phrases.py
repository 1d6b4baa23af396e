"""What a phrase beside the music says: a jump, a tempo, a rehearsal mark, or just words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from omrnet.notation.geometry import Box
from omrnet.notation.lexicon import SPELLINGS, nearest_term, plain_words, respelled
from omrnet.notation.score import Jump
from omrnet.notation.terms import EXPRESSIONS, PLAYERS, pace_set_by
from omrnet.notation.text import NOTE_LETTERS, TextRow, Word, is_ideograph

PHRASE_GAP = 2.2  # letter heights between two phrases of a row
SPACED_DASH = 1.4  # the same, around a dash that is no hyphen
SURE_WORDS = 0.9  # the confidence that words need, if no musician's dictionary has them
MAX_FRAGMENT = 3  # letters
_DRAWN_OUT = re.compile("(de)?crescen(do)?|diminuen(do)?|(ritar|rallen|stringen|accele|smor|perden)\\w*d[oi]")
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
        if before.text == "(":
            return ""
        if before.hyphen and after.text[0] not in NOTE_LETTERS:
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
        return pace_set_by(self.text)

    @property
    def is_rehearsal_mark(self) -> bool:
        return bool(re.fullmatch(r"[A-Z]{1,2}\d?|\d{1,3}" if self.words[0].framed else "[A-Z]", self.text))

    @property
    def is_legible(self) -> bool:
        """Scraps of music and bar numbers get read too, but not as words."""
        sure = (each for word in self.words if word.confidence >= SURE_WORDS for each in plain_words(word.text))
        is_listed = any(len(word) > MAX_FRAGMENT and word in SPELLINGS for word in plain_words(self.text))
        is_exact = is_listed or all(word.size for word in self.words) or any(map(is_ideograph, self.text))
        return (
            self.is_term or (is_exact and self.has_words) or any(len(w) > 2 and re.search("[aeiouy]", w) for w in sure)
        )

    def respelled(self) -> Phrase:
        """As a direction, whose words are mostly musical terms. A PDF's own text is taken as it is."""
        words = (word if word.size else replace(word, text=respelled(word.text, word.weakest)) for word in self.words)
        return replace(self, words=tuple(words))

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
        elif _are_one_term(last, word):
            groups[-1][-1] = _as_one([last, word])
        else:
            groups[-1].append(word)
    return [Phrase(tuple(group), group[0].size or row.size) for group in groups]


def _are_one_term(first: Word, second: Word) -> bool:
    """In wide type; or in a picture, with a letter lost between."""
    halves = ["".join(plain_words(word.text)) for word in (first, second)]
    is_broken = not first.size and not any(half in SPELLINGS or (len(half) == 1 and half in "ae") for half in halves)
    return all(halves) and ("".join(halves) in EXPRESSIONS or bool(is_broken and nearest_term("".join(halves), 1)))


def _as_one(words: Sequence[Word]) -> Word:
    text, box = "".join(word.text for word in words), Box.union(word.box for word in words)
    return replace(words[-1], text=text, box=box, seams=(), weakest=min(word.weakest for word in words))


def without_drawn_out_terms(row: TextRow) -> tuple[TextRow, list[Phrase]]:
    """And those terms, each in one piece: "cre - scen - do" may be spread over many bars, and is no lyric."""
    words, terms, at = list(row.words), [], 0
    while at < len(words):
        runs = (words[at : at + count] for count in range(min(5, len(words) - at), 1, -1))
        run = next((run for run in runs if _DRAWN_OUT.fullmatch("".join(plain_words(_as_one(run).text)))), [])
        if run:
            whole = _as_one(run)
            text = whole.text + "do" if whole.text.endswith("n") else whole.text  # the rest is on the next line
            terms.append(Phrase((replace(whole, text=text, hyphen=False),), row.size))
            del words[at : at + len(run)]
        else:
            at += 1
    return replace(row, words=tuple(words)), terms
