"""What a phrase beside the music says: a jump, a tempo, a chord, a rehearsal mark, or just words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from omrnet.notation.geometry import Box
from omrnet.notation.score import Jump
from omrnet.notation.terms import EXPRESSIONS, plain_words, tempo_of
from omrnet.notation.text import METRONOME, NOTE_LETTERS, TextRow, Word

PHRASE_GAP = 2.2  # letter heights between two phrases of a row
SURE_WORDS = 0.9  # the confidence that words need, if no musician's dictionary has them
CHORD = re.compile(r"[A-G][#b♯♭]?(maj|min|dim|aug|sus|add|[mM+°oø\d#b♯♭()])*(/[A-G][#b♯♭]?)?")
MOSTLY_CHORDS = 0.7  # of a row's words; the rest may be misread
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
        return (
            "".join(word.text + ("-" if word.hyphen and word is not self.words[-1] else " ") for word in self.words)
            .strip()
            .replace(" .", ".")
        )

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
        return self.is_term or any(len(word) > 2 and re.search("[aeiouy]", word) for word in sure)

    @property
    def is_term(self) -> bool:
        return any(word in EXPRESSIONS for word in plain_words(self.text))


def phrases_of(row: TextRow, words: Sequence[Word]) -> list[Phrase]:
    groups: list[list[Word]] = []
    for word in (word for word in words if word.text not in "<>"):  # those are accents and hairpins
        if (
            not groups
            or word.box.left - groups[-1][-1].box.right > PHRASE_GAP * row.size
            or word.framed != groups[-1][-1].framed
        ):
            groups.append([])
        last = groups[-1][-1] if groups[-1] else None
        if (
            last
            and "".join(plain_words(last.text + word.text)) in EXPRESSIONS
            and plain_words(last.text)
            and plain_words(word.text)
        ):
            word = replace(
                word, text=last.text + word.text, box=Box.union([groups[-1].pop().box, word.box])
            )  # wide type
        groups[-1].append(word)
    return [Phrase(tuple(group), row.size) for group in groups]


def are_chords(words: Sequence[Word]) -> bool:
    """One "A" is a rehearsal mark, and one "Am" may be German; a row of them is harmony."""
    chords = [word for word in words if CHORD.fullmatch(word.text) and not word.framed]
    return len(chords) >= max(2, MOSTLY_CHORDS * len(words)) or (
        len(chords) == len(words) == 1 and len(words[0].text) > 1
    )
