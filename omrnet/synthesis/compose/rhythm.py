"""Random rhythms that fill a bar."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from omrnet.notation.duration import BREVE, EIGHTH, Meter, Tuplet, Value

SHORTEST = 5  # flags
_VALUES = {Value(f, d).length: Value(f, d) for f in range(BREVE, SHORTEST + 1) for d in range(3)}
_SPLITS_OF_TWO = ((1, 1),) * 10 + ((3, 1), (3, 1), (1, 3), (1, 2, 1), (7, 1), (1, 2, 1))
_SPLITS_OF_THREE = ((1, 1, 1), (1, 1, 1), (2, 1), (1, 2), (3, 1, 2))
_TUPLETS = ((3, 2),) * 6 + ((6, 4), (6, 4), (5, 4), (7, 4), (9, 8), (10, 8), (12, 8), (5, 4), (7, 4))
_COMPOUND_TUPLETS = ((2, 3), (4, 3), (2, 3), (4, 3), (8, 6))


@dataclass(frozen=True)
class Slot:
    """A place for a note or a rest."""

    onset: Fraction
    value: Value
    tuplet: Tuplet | None = None


@dataclass(frozen=True)
class Rhythm:
    """A habit of rhythm: a note is split until it is about ``pace`` long, in equal parts the more ``evenness``."""

    rng: Random
    pace: Fraction
    tuplet_chance: float
    evenness: float = 0.0

    def fill(self, meter: Meter) -> list[Slot]:
        if meter.length in _VALUES and meter.beats in (1, 2, 3, 4, 6, 8, 12, 16):
            return list(self._split(Fraction(0), meter.length))
        starts = (beat * meter.pulse for beat in range(int(meter.length / meter.pulse)))
        return [slot for start in starts for slot in self._split(start, meter.pulse)]

    def _split(self, onset: Fraction, length: Fraction) -> Iterator[Slot]:
        value = _VALUES[length]
        keep = 0.87 if length <= self.pace else 0.35 * float(self.pace / length) ** 0.5
        even = bool(self.evenness) and self.rng.random() < self.evenness
        keep = float(length <= self.pace) if even else keep
        if value.dots == 2 or value.flags == SHORTEST or self.rng.random() < keep:
            yield Slot(onset, value)
        elif length <= 2 and value.flags <= EIGHTH and self.rng.random() < self.tuplet_chance:
            actual, normal = self.rng.choice(_COMPOUND_TUPLETS if value.dots else _TUPLETS)
            tuplet = Tuplet(actual, normal, group=int(onset * 64))
            for i in range(actual):
                yield Slot(onset + i * length / actual, _VALUES[length / normal], tuplet)
        else:
            splits = _SPLITS_OF_THREE if value.dots else _SPLITS_OF_TWO
            shares = splits[0] if even else self.rng.choice(splits)
            parts = [length * share / sum(shares) for share in shares]
            if not all(part in _VALUES for part in parts):
                yield Slot(onset, value)
                return
            for part in parts:
                yield from self._split(onset, part)
                onset += part
