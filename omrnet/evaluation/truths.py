"""The truth beside a page, in any of five notations."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from omrnet.datasets.music21_scores import NOTATIONS, SCORE_SUFFIXES, M21Score, parse_score, read_score
from omrnet.datasets.musicxml_files import MUSICXML_SUFFIXES, load_musicxml
from omrnet.errors import DatasetError
from omrnet.evaluation.guido import guido_notes
from omrnet.evaluation.notes import NotationError, Printed, StaffBar, staff_bars
from omrnet.evaluation.scores import staff_bars_of
from omrnet.export.musicxml.elements import Element
from omrnet.files import read_text
from omrnet.notation.duration import LONG, Value
from omrnet.notation.pitch import LETTERS, Pitch
from omrnet.records import is_unchecked_output

SUFFIXES = (*SCORE_SUFFIXES, ".semantic", ".gmn", ".txt")  # the first found counts
_SEMANTIC_VALUES = (
    "quadruple_whole double_whole whole half quarter eighth sixteenth thirty_second sixty_fourth hundred_twenty_eighth"
)
_SEMANTIC_NOTE = re.compile(r"(grace)?note-([A-G])([#bxN]*)(\d)_([a-z_]+?)(\.*)(_fermata)?(\.*)")


@dataclass(frozen=True)
class Truth:
    """What a notation cannot say is not scored: GUIDO text has no bars, and PrIMuS no tuplets, so no onsets."""

    notation: str
    bars: list[StaffBar]
    score: M21Score | None = None
    musicxml: Element | None = None  # only such a truth has its marks compared

    @property
    def has_bars(self) -> bool:
        return self.notation != "guido"

    @property
    def has_onsets(self) -> bool:
        return self.notation not in ("guido", "semantic")


def find_truth(page: Path) -> Path | None:
    """omrnet's own reading of it is none, until a person has mended that."""
    names = (page.with_suffix(spelling) for suffix in SUFFIXES for spelling in (suffix, suffix.upper()))
    return next((file for file in names if file.is_file() and not is_unchecked_output(file)), None)


def read_truth(file: Path, whole_score: bool = True) -> Truth:
    """Without ``whole_score``, only the notes are read where that is quicker."""
    try:
        truth = _parse(file, whole_score)
    except NotationError as error:
        raise DatasetError(f"{file}:{error.line}: {error}") from error
    if not any(truth.bars):
        raise DatasetError(f"{file}: the truth holds no notes")
    return truth


def _parse(file: Path, whole_score: bool) -> Truth:
    suffix = file.suffix.lower()
    if suffix in MUSICXML_SUFFIXES:
        root = load_musicxml(file)
        return Truth("musicxml", staff_bars(root), parse_score(root, "musicxml", file) if whole_score else None, root)
    if suffix in NOTATIONS:
        score = read_score(file)
        return Truth(NOTATIONS[suffix], staff_bars_of(score), score)
    text = read_text(file, DatasetError)
    return Truth("semantic", _semantic_bars(text)) if suffix == ".semantic" else Truth("guido", guido_notes(text))


def _semantic_bars(text: str) -> list[StaffBar]:
    names = {name: Value(flags).name for flags, name in enumerate(_SEMANTIC_VALUES.split(), LONG)}
    bars: list[list[Printed]] = []
    for line, row in enumerate(text.split("\n"), 1):
        bars.append([])
        for token in row.split():
            if token == "barline":
                bars.append([])
            elif token.startswith(("note-", "gracenote-")):
                if not (note := _SEMANTIC_NOTE.fullmatch(token)) or note[5] not in names:
                    raise NotationError(line, f"{token!r} is not a note of PrIMuS's semantic notation")
                alter = note[3].count("#") + 2 * note[3].count("x") - note[3].count("b")
                value = "grace" if note[1] else names[note[5]] + note[6] + note[8]
                bars[-1].append(
                    Printed(Fraction(0), not note[1], Pitch(LETTERS.index(note[2]) + 7 * int(note[4]), alter), value)
                )
    return [tuple(bar) for bar in bars if bar]
