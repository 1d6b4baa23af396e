"""A recognized symbol."""

from __future__ import annotations

from dataclasses import dataclass

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.vocabulary import Family, family_of

NOWHERE = Box(0, 0, 0, 0)


@dataclass(frozen=True, slots=True)
class Guess:
    """A class that a symbol might have instead."""

    name: str
    confidence: float


@dataclass(frozen=True, slots=True)
class Pin:
    """Where a person says that a head stands: ``step`` lines and spaces above the staff whose middle is given."""

    middle: Spaces
    step: int


@dataclass(frozen=True, slots=True)
class Symbol:
    """``box`` is in staff spaces on the flattened page, ``image_box`` in pixels on the user's image.

    A ``mended`` symbol was set by a person, and is not second-guessed: see ``survey/corrections.py``.
    """

    name: str
    box: Box
    confidence: float = 1.0
    runners_up: tuple[Guess, ...] = ()
    image_box: Box = NOWHERE
    page: int = 1
    mended: bool = False
    pin: Pin | None = None
    text: str = ""  # that a person typed, in a remark

    @property
    def family(self) -> Family:
        return family_of(self.name)
