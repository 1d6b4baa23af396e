"""Doubts that only show once a bar's measures are written."""

from __future__ import annotations

from dataclasses import replace

from omrnet.notation.score import Measure

EACH_DOUBT = 0.6  # the share of its confidence that a bar keeps for each


def with_doubt(measure: Measure, reason: str, staff: int | None = None) -> Measure:
    """The measure with one more doubt, on one staff or on all."""
    checks = (
        replace(check, confidence=round(check.confidence * EACH_DOUBT, 3), doubts=(*check.doubts, reason))
        if staff in (None, check.staff) and reason not in check.doubts
        else check
        for check in measure.checks
    )
    return replace(measure, checks=tuple(checks))
