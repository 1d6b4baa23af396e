"""What the composer tells the engraver: the kind of page, and the kind of each staff."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

STRING_STEPS = 3  # tablature is laid out on an ordinary staff, with its strings this many steps apart


class Genre(StrEnum):
    CLASSICAL = "classical"
    VIRTUOSO = "virtuoso"
    ANTIQUE = "antique"  # classical music, as the 18th century engraved it
    LEAD_SHEET = "lead sheet"
    HYMN = "hymn"
    CHANT = "chant"
    DRUMS = "drums"
    TABLATURE = "tablature"


class StaffKind(StrEnum):
    PITCHED = "pitched"
    DRUMS = "drums"
    TABLATURE = "tablature"


@dataclass(frozen=True)
class StaffPlan:
    kind: StaffKind = StaffKind.PITCHED
    lines: int = 5

    @property
    def string_steps(self) -> range:
        """Where the lines of a tablature lie, in steps above the middle line of the staff that stands in for it."""
        lowest = -(STRING_STEPS * (self.lines - 1) // 2)
        return range(lowest, lowest + STRING_STEPS * self.lines, STRING_STEPS)


@dataclass(frozen=True)
class PageStyle:
    """``staves`` are those of a system, from the top. Any that it leaves out are pitched."""

    genre: Genre = Genre.CLASSICAL
    staves: tuple[StaffPlan, ...] = ()
    handwritten: bool = False  # the page is to be copied out by the pen

    def plan_of(self, staff: int) -> StaffPlan:
        return self.staves[staff] if staff < len(self.staves) else StaffPlan()
