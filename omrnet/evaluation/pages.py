"""Reading pages and scoring them against their truths."""

from __future__ import annotations

import shutil
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path

from omrnet.datasets.music21_scores import parse_score
from omrnet.errors import DatasetError, OmrnetError
from omrnet.evaluation.clean_bars import count_clean_bars
from omrnet.evaluation.guido import guido_notes
from omrnet.evaluation.notes import StaffBar, Tally, compare, errors_by_kind, staff_bars
from omrnet.evaluation.scores import symbol_edits
from omrnet.evaluation.trust import Flags, verdicts_of
from omrnet.evaluation.truths import Truth
from omrnet.export.guido import to_guido
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.notation.score import Score
from omrnet.reader import Reader
from omrnet.recognize.bundle import Bundle, located


@dataclass(frozen=True)
class PageScore:
    """The scores of one file, or of several pooled. A figure that the truth cannot give is ``None``."""

    name: str
    tally: Tally = field(default_factory=Tally)
    note_errors: Counter[str] = field(default_factory=Counter)
    symbols: int = 0
    symbol_edits: int = 0
    symbol_errors: Counter[str] = field(default_factory=Counter)
    failure: str | None = None
    flags: Flags = field(default_factory=Flags)

    @property
    def figures(self) -> dict[str, float | None]:
        return {
            "notes": self.tally.note_accuracy,
            "bars": self.tally.bar_accuracy if self.tally.bars else None,
            "clean": self.tally.clean_bars / self.tally.marked_bars if self.tally.marked_bars else None,
            "trust": self.flags.trust,
            "quiet": self.flags.quiet,
            "omr_ned": self.symbol_edits / self.symbols if self.symbols else None,
        }


def pooled(scores: Sequence[PageScore]) -> PageScore:
    return PageScore(
        f"all {len(scores)}",
        sum((score.tally for score in scores), Tally()),
        sum((score.note_errors for score in scores), Counter()),
        sum(score.symbols for score in scores),
        sum(score.symbol_edits for score in scores),
        sum((score.symbol_errors for score in scores), Counter()),
        flags=sum((score.flags for score in scores), Flags()),
    )


def reader_for(model: str | None, with_classifier: bool = True) -> Reader:
    """Without its classifier, a bundle is one whose classifier is never sure enough to speak."""
    if with_classifier:
        return Reader(model)
    with located(model) as bundle, tempfile.TemporaryDirectory() as folder:
        shutil.copytree(bundle.folder, folder, dirs_exist_ok=True)
        copy = Bundle.open(Path(folder))
        for each in filter(None, (copy, copy.for_handwriting())):
            replace(each, cards=each.cards | {"classifier": replace(each.cards["classifier"], threshold=2.0)}).save()
        return Reader(folder)


def score_page(reader: Reader, file: Path, truth: Truth, with_ned: bool = True) -> PageScore:
    """A page that cannot be read counts as wholly wrong."""
    try:
        score, failure = reader.read(file).score, None
    except OmrnetError as error:
        score, failure = None, str(error)
    root = parse_xml(to_musicxml(score)) if score else None
    read = notes_as_in(truth, score)
    flags = (
        Flags.of(verdicts_of(truth.bars, score, root)) if score and root is not None and truth.has_onsets else Flags()
    )
    tally = tally_of(truth, read)
    if truth.musicxml is not None:
        clean = 0 if root is None else count_clean_bars(truth.musicxml, root)
        tally = replace(tally, marked_bars=tally.bars, clean_bars=clean)
    result = PageScore(file.name, tally, errors_by_kind(truth.bars, read), failure=failure, flags=flags)
    if not with_ned or truth.score is None:
        return result
    read_score = None if root is None else parse_score(root, "musicxml", file)
    try:
        edits = symbol_edits(truth.score, read_score)
    except Exception as error:  # musicdiff raises errors of many unrelated classes
        cause = " ".join(repr(error).split())[:200]
        raise DatasetError(f"{file}: musicdiff fails on it ({cause}); --no-ned scores the rest") from error
    return replace(result, symbols=edits.symbols, symbol_edits=edits.edits, symbol_errors=Counter(edits.by_kind))


def notes_as_in(truth: Truth, score: Score | None) -> list[StaffBar]:
    """Those of a score, with no more than the truth tells of its own."""
    if score is None:
        return []
    read = staff_bars(parse_xml(to_musicxml(score))) if truth.has_bars else guido_notes(to_guido(score).decode())
    return read if truth.has_onsets else [tuple(note._replace(onset=Fraction(0)) for note in bar) for bar in read]


def tally_of(truth: Truth, read: list[StaffBar]) -> Tally:
    tally = compare(truth.bars, read)
    return tally if truth.has_bars else replace(tally, bars=0, exact_bars=0)
