"""Fitting a detector's calibration: its thresholds, and the hazard of each cause of doubt.

With the right hazards, a confidence of 0.9 means right nine times in ten.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from omrnet.batch.input_files import find_files
from omrnet.errors import DatasetError, OmrnetError
from omrnet.evaluation.trust import Verdict, verdicts_of
from omrnet.evaluation.truths import find_truth, read_truth
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.notation.calibration import Cause, Thresholds
from omrnet.notation.geometry import Floats
from omrnet.notation.symbol import Symbol
from omrnet.reader import Reader

log = logging.getLogger(__name__)

PRIOR_ERRORS = 2.0  # a cause's expected hazard weighs as much as so many errors that were seen to come of it
ROUNDS = 300
BANDS = (0, 0.3, 0.6, 0.8, 0.9, 0.97, 0.99, 1.001)  # of confidence
MIN_SYMBOLS = 200  # of a family, that its thresholds are fitted on


class Band(NamedTuple):
    """The bars within a range of confidence: their number, their mean confidence, and the share that are right."""

    bars: int
    confidence: float
    right: float


def judged_bars(reader: Reader, folder: Path) -> Iterator[Verdict]:
    """Of every page in a folder whose truth has bars and onsets. A page that cannot be used is passed over."""
    files, problems = find_files([folder])
    if problems:
        raise problems[0]
    for file in files:
        try:
            truth = read_truth(path, whole_score=False) if (path := find_truth(file)) else None
            if truth and truth.has_onsets:
                score = reader.read(file).score
                yield from verdicts_of(truth.bars, score, parse_xml(to_musicxml(score)))
        except OmrnetError as error:
            log.warning("passed over: %s", error)


def _amounts(verdicts: Sequence[Verdict]) -> Floats:
    rows = (dict(verdict.check.causes) for verdict in verdicts)
    return np.array([[row.get(cause.value, 0.0) for cause in Cause] for row in rows])


def fit_hazards(verdicts: Sequence[Verdict]) -> dict[Cause, float]:
    """By expectation and maximization: each wrong bar's errors are shared out among its causes, by their hazards."""
    if not verdicts:
        raise DatasetError("no page has a truth with bars and onsets")
    amounts = _amounts(verdicts)
    wrong = amounts[[not verdict.is_right for verdict in verdicts]]
    hazards = expected = np.array([cause.expected for cause in Cause])
    for _ in range(ROUNDS):
        chance_of_error = np.maximum(-np.expm1(-wrong @ hazards), 1e-9)
        errors = hazards * (wrong / chance_of_error[:, None]).sum(axis=0)
        hazards = (errors + PRIOR_ERRORS) / (amounts.sum(axis=0) + PRIOR_ERRORS / expected)
    return {cause: float(f"{hazard:.3g}") for cause, hazard in zip(Cause, hazards, strict=True)}


def reliability(verdicts: Sequence[Verdict], hazards: Mapping[Cause, float]) -> list[Band]:
    confidences = np.exp(-_amounts(verdicts) @ [hazards[cause] for cause in Cause])
    right = np.array([verdict.is_right for verdict in verdicts])
    bands = ((low <= confidences) & (confidences < high) for low, high in pairwise(BANDS))
    return [Band(int(b.sum()), float(confidences[b].mean()), float(right[b].mean())) for b in bands if b.any()]


def symbols_in(reader: Reader, folder: Path) -> list[Symbol]:
    symbols: list[Symbol] = []
    for file in find_files([folder])[0]:
        with suppress(OmrnetError):
            symbols += reader.read(file).symbols
    return symbols


def matched_thresholds(known: Thresholds, theirs: Sequence[Symbol], ours: Sequence[Symbol]) -> Thresholds:
    """Those that pass as large a share of ``ours`` as the ``known`` ones pass of another detector's symbols."""
    matched = {}
    for each in fields(known):
        old, new = (
            np.array([s.confidence for s in own if s.family is each.metadata["family"]]) for own in (theirs, ours)
        )
        if (
            min(len(old), len(new)) >= MIN_SYMBOLS
            and 0 < (share := float((old < getattr(known, each.name)).mean())) < 1
        ):
            matched[each.name] = round(float(np.quantile(new, share)), 3)
    return replace(known, **matched)
