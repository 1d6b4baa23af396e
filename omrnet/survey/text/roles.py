"""Handing each row of a page to the heading, a part's name, the lyrics, or a staff's directions."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Directive, Line, System
from omrnet.notation.score import DirectionKind
from omrnet.notation.terms import plain_words
from omrnet.notation.text import TextRow, Word
from omrnet.survey.directives import owner_of
from omrnet.survey.text.lyrics import place_lyrics
from omrnet.survey.text.phrases import CHORD, Phrase, are_chords, phrases_of

HEADING: Spaces = 3.5  # above the first staff, where the composer's name may be
TITLE: Spaces = 7.0
FOOTER: Spaces = 3.5  # below the last staff, where the publisher's lines begin
CENTRED = 0.12  # of the staff's length, between its middle and a title's
FLUSH_RIGHT: Spaces = 6.0
MAX_TEMPO_HEIGHT: Spaces = 11.0
WORD_INSET: Spaces = 0.6  # a word begins at the left edge of its note
OPENING: Spaces = 15.0  # of a staff: its clef, key and meter, over which a tempo begins
_NO_NAME = re.compile(r"©|www\.|^[^(]*\d")  # dates in brackets may follow a name; other numbers are a catalogue's


def place_text(systems: Sequence[System], rows: Sequence[TextRow]) -> list[Box]:
    """Gives the boxes of the words that found a place."""
    sung = _place_all_lyrics(systems, rows)
    placed = [word.box for word in sung]
    heading: list[Phrase] = []
    for row in rows:
        words = [word for word in row.words if word not in sung]
        names = [word for word in words if _name_beside(systems, word)]
        words = [word for word in words if word not in names]
        if words and are_chords(words):
            placed += _place_chords(systems, words)
            continue
        for phrase in phrases_of(row, words):
            if _is_heading(systems[0].lines[0], phrase):
                heading.append(phrase)
            elif _place_phrase(systems, phrase):
                placed.append(phrase.box)
    _read_heading(systems[0], heading)
    return placed


def _place_all_lyrics(systems: Sequence[System], rows: Sequence[TextRow]) -> set[Word]:
    """A staff that is seen to sing in one system is believed on less evidence in the others."""
    lines = [(line, (number, len(system.lines))) for system in systems for number, line in enumerate(system.lines)]
    floors = [line.staff.top for line, _ in lines[1:]] + [float("inf")]
    singers: set[tuple[int, int]] = set()
    used: set[Word] = set()
    for second_look in (False, True):
        for (line, place), floor in zip(lines, floors, strict=True):
            if not second_look or place in singers:
                for chord in line.chords:
                    chord.syllables.clear()
                words = place_lyrics(line, rows, floor, known_singer=second_look)
                singers |= {place} if words else set()
                used |= words
    return used


def _name_beside(systems: Sequence[System], word: Word) -> bool:
    for system in systems:
        top, bottom = system.lines[0].staff, system.lines[-1].staff
        if word.box.right < top.left - 0.5 and top.top - 1 < word.box.y < bottom.bottom + 1:
            if any(character.isalpha() for character in word.text) or system.names:
                system.names.append(word)
            return True
    return False


def _place_chords(systems: Sequence[System], words: Sequence[Word]) -> list[Box]:
    below = [
        line for system in systems for line in system.lines if 0 < line.staff.top - words[0].box.y < MAX_TEMPO_HEIGHT
    ]
    chords = [word for word in words if CHORD.fullmatch(word.text)] if below else []
    for word in chords:
        below[0].directives.append(Directive(DirectionKind.CHORD, word.box.left + WORD_INSET, word.box.y, word.text))
    return [word.box for word in chords]


def _is_heading(first: Line, phrase: Phrase) -> bool:
    staff, box = first.staff, phrase.box
    height = staff.top - box.bottom
    starts_music = 2 < box.left - staff.left < OPENING
    if phrase.jump or (
        height < MAX_TEMPO_HEIGHT and (phrase.tempo or phrase.is_term or phrase.words[0].framed or starts_music)
    ):
        return False
    return height > TITLE or (height > HEADING and (box.right > staff.right - FLUSH_RIGHT or box.left < staff.left + 2))


def _read_heading(system: System, phrases: Sequence[Phrase]) -> None:
    staff = system.lines[0].staff
    phrases = [phrase for phrase in phrases if any(len(word) > 2 for word in plain_words(phrase.text))]
    middle, length = (staff.left + staff.right) / 2, staff.right - staff.left
    centred = [phrase for phrase in phrases if abs(phrase.box.x - middle) < CENTRED * length]
    right = [p for p in phrases if p not in centred and p.box.right > staff.right - FLUSH_RIGHT and p.box.left > middle]
    system.title = max(centred, key=lambda phrase: phrase.size).text if centred else ""
    system.composer = next((phrase.text for phrase in right if not _NO_NAME.search(phrase.text)), "")


def _place_phrase(systems: Sequence[System], phrase: Phrase) -> bool:
    box = phrase.box
    drop = box.top - systems[-1].lines[-1].staff.bottom
    if drop > (2 * FOOTER if phrase.is_term or phrase.jump else FOOTER):
        return False
    over = [s.lines[0] for s in systems if 0 < s.lines[0].staff.top - box.y < MAX_TEMPO_HEIGHT]
    line = owner_of(systems, box, usually_above=bool(phrase.tempo or phrase.is_rehearsal_mark))
    words = Directive(DirectionKind.WORDS, box.left + WORD_INSET, box.y, phrase.text)
    if over and phrase.tempo:
        over[0].directives.append(replace(words, tempo=phrase.tempo))
    elif line and phrase.jump:
        line.directives.append(replace(words, x=box.right - 2, jump=phrase.jump))
    elif line and phrase.is_rehearsal_mark and line in over:
        line.directives.append(replace(words, kind=DirectionKind.REHEARSAL, x=box.right))
    elif line and phrase.is_legible:
        line.directives.append(words)
    else:
        return False
    return True
