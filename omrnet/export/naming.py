"""Naming a file after what it holds: a part, or the music in another key."""

from __future__ import annotations

import re
from collections.abc import Sequence

from omrnet.export.options import EACH, SaveOptions

MAX_LABEL = 60  # bytes
_QUALITIES = {"M": "major", "m": "minor", "P": "perfect", "A": "augmented", "d": "diminished"}


def stem_for(stem: str, options: SaveOptions) -> str:
    """Intervals are spelled out, since M2 and m2 are one name to many file systems.

    >>> stem_for("hymn", SaveOptions(parts=("alto",), transpose="-M2"))
    'hymn-alto-down-major-2'
    """
    feature = f"featuring-{_parts_label(options.feature)}".removesuffix(f"-{EACH}") if options.feature else None
    bars = options.bars and "bars-{}-{}".format(*options.bars)
    key = options.transpose and _key_label(options.transpose)
    return "-".join(filter(None, (stem, _parts_label(options.parts), feature, bars, key)))


def _parts_label(wishes: Sequence[str | int]) -> str:
    return _short("+".join(dict.fromkeys(map(part_label, wishes))))


def part_label(wish: str | int) -> str:
    part, _, voice = (_plain(each.casefold()) for each in str(wish).partition(":"))
    return _short((f"part-{part}" if part.isdecimal() else part) + (f"-voice-{voice}" if voice else ""))


def _short(label: str) -> str:
    return label.encode()[:MAX_LABEL].decode(errors="ignore")


def _key_label(transposition: str) -> str:
    text = transposition.strip().replace("\N{MINUS SIGN}", "-")
    way, goal = {"-": "down", "+": "up"}.get(text[:1]), text.lstrip("+-")
    if interval := re.fullmatch(r"([PpMmAad])(\d+)", goal):
        return f"{way or 'up'}-{_QUALITIES.get(interval[1]) or _QUALITIES[interval[1].upper()]}-{interval[2]}"
    key = _plain(goal.replace("♯", "#").replace("♭", "b").replace("#", "-sharp-"))
    return f"{way}-to-{key}" if way else f"in-{key}"


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", "-", text).strip("-")
