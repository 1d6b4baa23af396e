"""A piece's heading and its copyright line: which phrases they are, and the field that each goes to."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from omrnet.layout.text.phrases import Phrase
from omrnet.notation.geometry import Spaces
from omrnet.notation.instruments import kind_of
from omrnet.notation.layout import Credits, PageLayout, System

# Heights are over a piece's first staff.
HEADING: Spaces = 3.5  # where any phrase at the margins is a credit
TITLE: Spaces = 7.0  # and where any at all is
MAX_TEMPO_HEIGHT: Spaces = 11.0
MIN_TITLE_HEIGHT: Spaces = 2.0  # of a tune in a book
LARGE: Spaces = 2.2  # the height of letters that are too large for a direction
CENTRED = 0.12  # of the staff's length, between its middle and a title's
EXACTLY_CENTRED = 0.025  # the same, where a direction could stand too
FLUSH: Spaces = 6.0  # between a credit and the margin
EXACTLY_FLUSH: Spaces = 2.0
OPENING: Spaces = 15.0  # of a staff: its clef, key and meter, over which a tempo begins
_BY = r"\b(?:\s*(?:by|von|de|di|du|par|por|door)\b)?[\s.:]*"
_WORDS = "words|lyrics?|texte?|testo|tekst|worte|gedicht|poem|poésie|paroles|parole|letra|слова"
_MUSIC = "music|musik|musique|m[uú]sica|muziek|melod(?:y|ie)|composed|музыка"
_ARRANGED = r"arr(?:ang\w*|eglo|anjo)?|bearb\w*|satz|harm(?:oni[sz]\w+)?|transcri\w+|adapt\w+|orch(?:estrated)?"
_ROLES = {
    ("composer", "lyricist"): rf"(?:{_WORDS}|{_MUSIC})\s*(?:and|&|und|et|e|y|/)\s*(?:{_WORDS}|{_MUSIC}){_BY}",
    ("arranger",): f"(?:{_ARRANGED}){_BY}",
    ("lyricist",): f"(?:{_WORDS}){_BY}",
    ("composer",): f"(?:{_MUSIC}|by){_BY}",
}
_RIGHTS = re.compile(
    r"©|\(c\)\s*\w|^@\s*\d{4}|copyright|rights reserved|public domain|creative commons|\bCC[ -](BY|0)", re.I
)
_NO_NAME = re.compile(r"www\.|://|^[^(]*\d")  # dates in brackets may follow a name; other numbers are a catalogue's
_OPUS = re.compile(r",? ?\b(Op(us)?|BWV|KV?|HWV|RV|WoO|Hob|D)\b\.? ?[\dIVX].*")
_NUMBERED = re.compile(r"(N[or°º]\.? ?)?\d+[a-z]?\.? \w")  # as "2. Arie"
_PARTICLES = frozenset({"van", "von", "de", "da", "di", "del", "der", "des", "du", "la", "le", "and", "und", "et"})


class _Frame(NamedTuple):
    """A piece's first staff. If that is indented, a title is centred on it or on the page from its ``margin``."""

    left: Spaces
    right: Spaces
    top: Spaces
    margin: Spaces


def with_credits(layout: PageLayout, phrases: Sequence[Phrase]) -> tuple[PageLayout, list[Phrase]]:
    """And the phrases that are left for the music."""
    rights = [phrase for phrase in phrases if _RIGHTS.search(phrase.text)]
    left, credits = [phrase for phrase in phrases if phrase not in rights], {}
    margin = min(system.lines[0].staff.left for system in layout.systems)
    for before, system in zip([None, *layout.systems], layout.systems, strict=False):
        staff = _Frame(system.lines[0].staff.left, system.lines[0].staff.right, system.lines[0].staff.top, margin)
        heading = _first_heading(staff, left) if before is None else _later_heading(before, staff, left)
        found = _read_heading(system, staff, [phrase for phrase in heading if sum(map(str.isalpha, phrase.text)) > 1])
        credits[system] = found if before else replace(found, rights=" ".join(phrase.text for phrase in rights))
        left = [phrase for phrase in left if phrase not in heading]
    return layout.with_systems(lambda system: replace(system, credits=credits[system])), left


def _is_for_the_music(phrase: Phrase, staff: _Frame) -> bool:
    if _is_numbered(phrase, staff):
        return False
    starts_music = 2 < phrase.box.left - staff.left < OPENING and _off_centre(phrase, staff) > EXACTLY_CENTRED
    is_direction = phrase.tempo or phrase.is_term or phrase.words[0].framed or starts_music
    return bool(phrase.jump or (staff.top - phrase.box.bottom < MAX_TEMPO_HEIGHT and is_direction))


def _is_numbered(phrase: Phrase, staff: _Frame) -> bool:
    """A heading at the left that begins with its number. A bar's number may come before a tempo too."""
    is_a_heading = phrase.has_words and not (phrase.tempo or phrase.is_term) and bool(_NUMBERED.match(phrase.text))
    return is_a_heading and phrase.box.left < staff.left + FLUSH


def _off_centre(phrase: Phrase, staff: _Frame) -> float:
    middles = ((left + staff.right) / 2 for left in (staff.left, staff.margin))
    return min(abs(phrase.box.x - middle) for middle in middles) / (staff.right - staff.left)


def _first_heading(staff: _Frame, phrases: Sequence[Phrase]) -> list[Phrase]:
    def is_heading(phrase: Phrase) -> bool:
        box, height = phrase.box, staff.top - phrase.box.bottom
        is_flush = box.right > staff.right - FLUSH or box.left < staff.left + 2 or _is_numbered(phrase, staff)
        return height > TITLE or (height > HEADING and is_flush) or _is_close_heading(phrase, staff)

    return [phrase for phrase in phrases if is_heading(phrase) and not _is_for_the_music(phrase, staff)]


def _later_heading(before: System, staff: _Frame, phrases: Sequence[Phrase]) -> list[Phrase]:
    """Further down a page, a heading follows a line that is closed, and has a title."""
    closing = before.stacks[-1].closing
    between = [p for p in phrases if before.lines[-1].staff.bottom + 1 < p.box.top and not _is_for_the_music(p, staff)]
    heading = [phrase for phrase in between if _is_close_heading(phrase, staff)]
    has_title = any(_off_centre(phrase, staff) < EXACTLY_CENTRED for phrase in heading)
    return heading if has_title and closing and closing.ends_section else []


def _is_close_heading(phrase: Phrase, staff: _Frame) -> bool:
    """Close over the staff it takes more: a title is exactly centred, and a credit is flush and reads like one."""
    height = staff.top - phrase.box.bottom
    if _off_centre(phrase, staff) < EXACTLY_CENTRED:
        is_clear = height > (0 if phrase.box.height > LARGE else MIN_TITLE_HEIGHT)
        return is_clear and phrase.has_words and not phrase.text[0].islower()
    is_credit = _is_name(phrase.text) or any(re.match(pattern, phrase.text, re.I) for pattern in _ROLES.values())
    return height > 0 and is_credit and phrase.box.right > staff.right - EXACTLY_FLUSH


def _is_name(text: str) -> bool:
    """Two words or more, each with a capital; or what stands for a name that nobody knows."""
    words = [word for word in re.findall(r"[^\W\d]+", text.partition("(")[0]) if word not in _PARTICLES]
    is_anonymous = re.match(r"trad|anon", text, re.I)
    return bool(
        is_anonymous or (len(words) > 1 and not any(word[0].islower() for word in words) and not _NO_NAME.search(text))
    )


def _read_heading(system: System, staff: _Frame, phrases: Sequence[Phrase]) -> Credits:
    centred = [phrase for phrase in phrases if _off_centre(phrase, staff) < CENTRED]
    title = max(
        (phrase for phrase in centred if phrase.has_words), key=lambda phrase: round(phrase.size, 1), default=None
    )
    numbered = (phrase for phrase in phrases if _is_numbered(phrase, staff))
    title = title or next(numbered, None)
    phrases = [phrase for phrase in phrases if phrase in centred or phrase is not title]
    sings = any(chord.syllables for line in system.lines for chord in line.chords)
    right = [p for p in phrases if p not in centred and p.box.right > staff.right - FLUSH]
    left = [p for p in phrases if p not in centred and p not in right and p.box.left < staff.left + FLUSH]
    under = [phrase for phrase in centred if title and phrase.box.y > title.box.bottom]
    fields: dict[str, list[str]] = defaultdict(list)
    for column, usual in ((under, "subtitle"), (right, "composer"), (left, "lyricist" if sings else "")):
        _read_column([phrase.text for phrase in column], usual, fields)
    names = {role: ", ".join(dict.fromkeys(fields[role])) for role in ("composer", "lyricist", "arranger")}
    found = Credits(title.text if title else "", subtitle=" ".join(fields["subtitle"]), **names)
    return found if phrases or title else system.credits


def _read_column(lines: Sequence[str], usual: str, fields: dict[str, list[str]]) -> None:
    """A line may say whose name it has, or whose the next line has. Or else its place on the page does."""
    announced: tuple[str, ...] = ()
    for text in lines:
        if usual == "composer" and (opus := _OPUS.search(text)):
            fields["subtitle"].append(opus[0].strip(", "))
            if not (text := text[: opus.start()]):
                continue
        stated = ((roles, found) for roles, pattern in _ROLES.items() if (found := re.match(pattern, text, re.I)))
        roles, found = next(stated, (announced, None))
        name = text[found.end() :] if found else text
        for role in roles if name else ():
            fields[role].append(name)
        announced = () if name else roles
        if not roles and _suits(text, usual, is_first=not fields[usual]):
            fields[usual].append(text.rstrip(",;"))


def _suits(text: str, role: str, is_first: bool) -> bool:
    if role == "composer" and is_first:
        return not _NO_NAME.search(text) and not text[0].islower()
    return role == "subtitle" or (_is_name(text) and kind_of(text, True) is None)
