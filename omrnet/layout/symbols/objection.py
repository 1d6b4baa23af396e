"""What a source holds against the detector's reading of a symbol."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from omrnet.notation.evidence import Cost
from omrnet.notation.symbol import Symbol

DECISIVE: Cost = 1.0


class Objection(NamedTuple):
    """It speaks for ``instead``, or else for dirt. Objections that cost less than ``DECISIVE`` only sow doubt."""

    signs: tuple[Symbol, ...]
    instead: Symbol | None = None
    cost: Cost = DECISIVE


def against(signs: Iterable[Symbol]) -> Iterator[Objection]:
    return (Objection((sign,)) for sign in signs)


def renaming(sign: Symbol, name: str) -> Objection:
    return Objection((sign,), replace(sign, name=name))
