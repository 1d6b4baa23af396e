"""The name that is printed beside each staff, and whether two names can be one part's."""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache

from omrnet.notation.geometry import Spaces
from omrnet.notation.instruments import kind_of
from omrnet.notation.layout import System
from omrnet.notation.part_name import split_name

MIDWAY: Spaces = 2.0  # a name whose distances to two staves differ by less stands for both
_NUMERALS = {"I": 1, "II": 2, "III": 3, "IV": 4}
_MISREAD_L = re.compile(r"(?<=\b[A-HJ-Z])[I1](?=[a-z.]|$)")  # "FI." and "VIn."


class Likeness(Enum):
    SAME = auto()
    OTHER_NUMBER = auto()  # Violin I and Violin II
    UNRELATED = auto()  # but one of them is no known instrument, and may be misread
    OTHER_INSTRUMENT = auto()


def names_beside(system: System) -> list[str]:
    """For each line. A name between two staves is that of both."""
    words: list[list[str]] = [[] for _ in system.lines]
    for word in system.names:
        distances = [line.staff.distance_to(word.box.y) for line in system.lines]
        for own, distance in zip(words, distances, strict=True):
            if distance < min(distances) + MIDWAY:
                own.append(_MISREAD_L.sub("l", word.text))
    return [name if _is_a_name(name := _with_numbers_last(own)) else "" for own in words]


def _with_numbers_last(words: list[str]) -> str:
    """The players who share a staff are numbered one above the other, so a name comes between their numbers.

    >>> _with_numbers_last(["1", "Clarinets", "2"]), _with_numbers_last(["2", "Oboes"])
    ('Clarinets 1, 2', '2 Oboes')
    """
    numbers = [word for word in words if re.fullmatch(r"\d\.?", word)]
    if len(set(numbers)) < 2:
        return " ".join(words)
    return " ".join([*(word for word in words if word not in numbers), ", ".join(sorted(set(numbers)))])


def _is_a_name(text: str) -> bool:
    letters = sum(character.isalpha() for character in text)
    return letters > 1 or (letters == 1 and text.endswith(".")) or text in tuple("SATB")


@lru_cache(maxsize=4096)
def likeness(first: str, second: str) -> Likeness:
    """
    >>> likeness("Vln. II", "Violin 2").name, likeness("B. Cl.", "Clarinet in A").name
    ('SAME', 'OTHER_INSTRUMENT')
    """
    kinds = kind_of(first), kind_of(second)
    short, full = sorted((_words(first), _words(second)), key=lambda words: len("".join(words)))
    if kinds[0] and kinds[1]:
        is_same_kind = kinds[0].program == kinds[1].program and set(kinds[0].tunings) == set(kinds[1].tunings)
        if not (is_same_kind or (_shortens(short, full) and len(short) == len(full) > 1)):
            return Likeness.OTHER_INSTRUMENT
        is_a_voice = kinds[0] == kind_of("Voice")  # all voices are one kind
        if is_a_voice and not _shortens(short, full):
            return Likeness.OTHER_INSTRUMENT
    elif not _shortens(short, full):
        return Likeness.UNRELATED
    numbers = _numbers(first), _numbers(second)
    return Likeness.OTHER_NUMBER if all(numbers) and not numbers[0] & numbers[1] else Likeness.SAME


def _words(name: str) -> list[str]:
    return [word for word in split_name(name)[0].split() if word.upper() not in _NUMERALS]


def _numbers(name: str) -> set[int]:
    return {_NUMERALS.get(word) or int(word) for word in re.findall(r"\b(?:I{1,3}|IV)\b|\d", name)}


def _shortens(short: list[str], full: list[str]) -> bool:
    """An abbreviation keeps the first letter, and some of the others in their order."""
    letters = iter("".join(full))
    return bool(short) and short[0][0] == full[0][0] and all(letter in letters for letter in "".join(short))
