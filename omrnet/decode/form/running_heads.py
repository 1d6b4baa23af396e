"""A title that is repeated at the head of later pages is no direction."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Placed, System
from omrnet.notation.lexicon import SPELLINGS, plain_words
from omrnet.notation.score import DirectionKind

MIN_RISE: Spaces = 3.0  # over the page's first staff


def without_running_heads(systems: Sequence[System]) -> list[System]:
    """It repeats a credit, or heads several pages, and is no musical term."""
    firsts = {system.page: system for system in reversed(systems)}.values()
    heads = {system: [each for each in system.lines[0].directions if _may_be_one(system, each)] for system in firsts}
    counts = Counter(text for own in heads.values() for text in {_letters(each.direction.text) for each in own})
    credits = (text for system in systems for text in (system.credits.title, system.credits.composer))
    known = {*map(_letters, credits), *(text for text, count in counts.items() if count > 1)}

    def bare(system: System) -> System:
        if not (gone := [each for each in heads.get(system, ()) if _letters(each.direction.text) in known]):
            return system
        top, *others = system.lines
        kept = tuple(each for each in top.directions if each not in gone)
        return replace(system, lines=(replace(top, directions=kept), *others))

    return list(map(bare, systems))


def _letters(text: str) -> str:
    return "".join(plain_words(text))


def _may_be_one(system: System, placed: Placed) -> bool:
    words, is_high = plain_words(placed.direction.text), placed.y < system.lines[0].staff.top - MIN_RISE
    is_a_direction = placed.jump or placed.direction.tempo or all(word in SPELLINGS or len(word) < 3 for word in words)
    return placed.kind is DirectionKind.WORDS and is_high and not is_a_direction
