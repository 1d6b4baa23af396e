"""What a source holds against the detector's reading of a symbol."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from omrnet.notation.symbol import Symbol


class Objection(NamedTuple):
    """It speaks for ``instead``, or else for dirt."""

    signs: tuple[Symbol, ...]
    instead: Symbol | None = None


def against(signs: Iterable[Symbol]) -> Iterator[Objection]:
    return (Objection((sign,)) for sign in signs)


def renaming(sign: Symbol, name: str) -> Objection:
    return Objection((sign,), replace(sign, name=name))
