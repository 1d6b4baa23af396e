"""Random chord symbols, as the signs that spell them."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random

from omrnet.notation.harmony import NO_CHORD

# Signs are parted by spaces. "_" stands for the writer's minor sign, and "^" for the major one.
_COMMON = ("", "", "", "7", "7", "_", "_", "_ 7", "_ 7", "^ 7", "6", "9")
_RARE = (
    *("_ 6", "_ 9", "_ 11", "_ 13", "11", "13", "^ 9", "^ 13", "^", "5", "2", "6 / 9", "6 9", "_ 6 / 9", "_ ^ 7"),
    *("_ ( ^ 7 )", "dim", "dim 7", "°", "° 7", "ø", "ø 7", "+", "+ 7", "7 +", "aug", "aug 7", "sus", "sus 4", "sus 2"),
    *("7 sus", "7 sus 4", "9 sus 4", "13 sus", "add 9", "add 2", "_ add 9", "( add 9 )", "add 11", "7 alt", "alt"),
    *("( no 3 )", "7 ( omit 3 )", "7 no 5", "_ 7 ♭ 5", "_ 7 ( ♭ 5 )", "_ 7 - 5", "7 + 5", "7 - 9", "Δ", "Δ 7"),
)
_ALTERABLE = ("7", "7", "7", "9", "13", "^ 7", "_ 7", "7 sus")
_ALTERATIONS = ("♭ 5", "♯ 5", "♭ 9", "♯ 9", "♯ 11", "♭ 13")


@dataclass(frozen=True)
class Spelling:
    """The signs of one symbol. The ``alterations`` may be set in a row or in a stack."""

    root: tuple[str, ...]
    suffix: tuple[str, ...] = ()
    alterations: tuple[tuple[str, ...], ...] = ()
    bass: tuple[str, ...] = ()


def random_spelling(rng: Random, minor: str, major: str) -> Spelling:
    kind = rng.random()
    if kind < 0.02:
        return Spelling((NO_CHORD,))
    suffix = rng.choice(_COMMON if kind < 0.5 else _RARE if kind < 0.85 else _ALTERABLE)
    altered = sorted(rng.sample(_ALTERATIONS, rng.choice((1, 1, 2))), key=_ALTERATIONS.index) if kind >= 0.85 else []
    return Spelling(
        _note(rng),
        tuple(suffix.replace("_", minor).replace("^", major).split()),
        tuple(tuple(alteration.split()) for alteration in altered),
        _note(rng) if rng.random() < 0.15 else (),
    )


def _note(rng: Random) -> tuple[str, ...]:
    letter = rng.choice("AABBCCDDEEFFGGH")
    return (letter, rng.choice("♭♭♯")) if letter != "H" and rng.random() < 0.4 else (letter,)


def random_figures(rng: Random) -> list[tuple[str, ...]]:
    """A stack of figured bass, from the top."""
    stack: list[tuple[str, ...]] = []
    for digit in sorted(rng.sample("123456789", rng.choice((1, 1, 2, 2, 3))), reverse=True):
        sign = rng.choice("♭♯♮")
        stack.append(rng.choice([*[(digit,)] * 7, (sign,), (sign,), (sign, digit), (digit, sign)]))
    return stack
