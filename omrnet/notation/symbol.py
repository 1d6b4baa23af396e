"""A recognized symbol."""

from __future__ import annotations

from dataclasses import dataclass, fields
from operator import attrgetter

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.vocabulary import Family, family_of

NOWHERE = Box(0, 0, 0, 0)


@dataclass(frozen=True, slots=True)
class Guess:
    """A class that a symbol might have instead."""

    name: str
    confidence: float

    def __reduce__(self) -> tuple[type[Guess], tuple[str, float]]:
        return Guess, (self.name, self.confidence)


@dataclass(frozen=True, slots=True)
class Pin:
    """Where a person says that a head stands: ``step`` lines and spaces above the staff whose middle is given."""

    middle: Spaces
    step: int


class _Located:
    """What the rules ask for too often to work it out each time. These are no fields, so they are not saved."""

    __slots__ = ("family", "x", "y")
    family: Family
    x: Spaces
    y: Spaces


@dataclass(frozen=True, slots=True)
class Symbol(_Located):
    """``box`` is in staff spaces on the flattened page, ``image_box`` in pixels on the user's image.

    Its ``id`` tells it from the others of its page, and outlasts every edit. A ``mended`` symbol was set by a person,
    and is not second-guessed.
    """

    name: str
    box: Box
    confidence: float = 1.0
    runners_up: tuple[Guess, ...] = ()
    image_box: Box = NOWHERE
    page: int = 1
    mended: bool = False
    pin: Pin | None = None
    id: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "family", family_of(self.name))
        object.__setattr__(self, "x", self.box.x)
        object.__setattr__(self, "y", self.box.y)

    def __hash__(self) -> int:
        return hash(self.x + self.y)

    def __reduce__(self) -> tuple[type[Symbol], tuple[object, ...]]:
        return Symbol, _values_of(self)

    @property
    def odds(self) -> dict[str, float]:
        """The chance of each class that it may have. A book has too many symbols to keep this for each."""
        odds = {guess.name: guess.confidence for guess in self.runners_up} if self.runners_up else {}
        odds[self.name] = self.confidence
        return odds

    @property
    def chance_of_family(self) -> float:
        """That it is a sign of its family, if not of its class."""
        return sum(chance for name, chance in self.odds.items() if family_of(name) is self.family)

    def implied(self, name: str, box: Box, confidence: float = 1.0) -> Symbol:
        """One that the detector did not report, and that the score credits to this one."""
        return Symbol(name, box, confidence, page=self.page, id=self.id)


_values_of = attrgetter(*(each.name for each in fields(Symbol)))
