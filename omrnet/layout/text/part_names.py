"""The words that name a part: left of its staff, over the start of that, or at the top left of a player's page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile

from omrnet.layout.text.phrases import Phrase
from omrnet.notation.geometry import Spaces
from omrnet.notation.instruments import is_only_a_name
from omrnet.notation.layout import PageLayout, System, SystemStaff
from omrnet.notation.text import Word

MAX_RISE: Spaces = 5.0  # from a staff to the foot of a name over it
MAX_OUTDENT: Spaces = 12.0  # of a name at the top of the page, from an indented first line
OVER_THE_CLEF: Spaces = 2.0  # from the start of the staff


def with_names_beside(layout: PageLayout, words: Sequence[Word]) -> tuple[PageLayout, set[Word]]:
    """And the words that stand left of a system. A number before the first name is a bar's or a piece's."""
    beside = {word: system for word in words if (system := _beside(layout.systems, word))}

    def named(system: System) -> System:
        own = (word for word, owner in beside.items() if owner is system)
        return replace(system, names=tuple(dropwhile(lambda word: not any(map(str.isalpha, word.text)), own)))

    return layout.with_systems(named), set(beside)


def _beside(systems: Sequence[System], word: Word) -> System | None:
    edges = ((system, system.lines[0].staff, system.lines[-1].staff) for system in systems)
    level = ((system, top) for system, top, bottom in edges if top.top - 1 < word.box.y < bottom.bottom + 1)
    return next((system for system, top in level if word.box.right < top.left - 0.5), None)


def with_names_above(layout: PageLayout, phrases: Sequence[Phrase]) -> tuple[PageLayout, list[Phrase]]:
    """And the other phrases. Such a name is moved down to its staff, as if it stood beside it."""
    left = list(phrases)

    def named(system: System) -> System:
        names = list(system.names)
        for row, line in enumerate(system.lines):
            has_one = any(line.staff.distance_to(word.box.y) < MAX_RISE for word in system.names)
            fitting = (phrase for phrase in left if _names(phrase, system, row, system is layout.systems[0]))
            if not has_one and (phrase := max(fitting, key=lambda phrase: phrase.box.y, default=None)):
                left.remove(phrase)
                names.append(Word(phrase.text, phrase.box.shifted(0, line.staff.middle - phrase.box.y)))
        return replace(system, names=tuple(names))

    return layout.with_systems(named), left


def _names(phrase: Phrase, system: System, row: int, opens_page: bool) -> bool:
    """Over a lone staff or a keyboard's, an instrument is that of a cue, unless it heads the page."""
    line, box = system.lines[row], phrase.box
    if not (line.staff.left - MAX_OUTDENT < box.left < line.start - OVER_THE_CLEF and box.bottom < line.staff.top):
        return False
    is_close = line.staff.top - box.bottom < MAX_RISE
    if len(system.lines) == 1:
        is_in_the_corner = opens_page and (not is_close or box.left < line.staff.left + OVER_THE_CLEF)
        return is_in_the_corner and is_only_a_name(phrase.text)
    is_braced = any(row in brace for brace in system.braces)
    return is_close and not is_braced and (is_only_a_name(phrase.text) or _names_a_role(phrase, line))


def _names_a_role(phrase: Phrase, line: SystemStaff) -> bool:
    """A vocal score has its characters in capitals."""
    is_a_name = phrase.text.isupper() and phrase.has_words and len(phrase.words) <= 2
    return is_a_name and not (phrase.is_term or phrase.words[0].framed) and any(c.syllables for c in line.chords)
