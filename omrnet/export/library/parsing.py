"""Handing a score to music21."""

from __future__ import annotations

import contextlib
import io
import warnings
from collections.abc import Iterator
from typing import Any

import music21

from omrnet.export.musicxml import to_musicxml
from omrnet.notation.score import Score


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """These libraries print a line for each element that they pass over."""
    with (
        warnings.catch_warnings(action="ignore"),
        contextlib.redirect_stderr(io.StringIO()),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        yield


def parsed(score: Score) -> Any:
    return music21.converter.parseData(to_musicxml(score).decode(), format="musicxml")
