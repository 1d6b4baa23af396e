"""Handing each row of a page to the lyrics, the chords, a part's name, the heading, or a staff's directions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Directive, Line, System
from omrnet.notation.score import DirectionKind
from omrnet.notation.terms import stated_pitch
from omrnet.notation.text import RowKind, TextRow, Word
from omrnet.survey.directives import owner_of
from omrnet.survey.text.chord_symbols import is_at_bar_start, place_chord_symbols
from omrnet.survey.text.credits import MAX_TEMPO_HEIGHT, place_credits
from omrnet.survey.text.figured_bass import place_figures
from omrnet.survey.text.lyrics import place_lyrics
from omrnet.survey.text.phrases import Phrase, phrases_of

FOOTER: Spaces = 3.5  # below the last staff, where the publisher's lines begin
WORD_INSET: Spaces = 0.6  # a word begins at the left edge of its note
MIN_MARK_HEIGHT: Spaces = 1.2  # of a rehearsal letter with no frame


def place_text(systems: Sequence[System], rows: Sequence[TextRow]) -> list[Box]:
    """Gives the boxes of the words that found a place."""

    def of_kind(*kinds: RowKind, outside: Sequence[Box] = ()) -> list[TextRow]:
        own = (replace(row, words=_outside(row.words, outside)) for row in rows if row.kind in kinds)
        return [row for row in own if row.words]

    systems[0].stated_pitch = stated_pitch("\n".join(" ".join(word.text for word in row.words) for row in rows))
    spelled = [row.words[0].box for row in of_kind(RowKind.CHORD)]
    sung = [word.box for word in place_lyrics(systems, of_kind(RowKind.WORDS, RowKind.ILLEGIBLE), spelled)]
    symbols = place_chord_symbols(systems, of_kind(RowKind.CHORD, outside=sung))
    symbols += place_figures(systems, of_kind(RowKind.FIGURES, outside=sung))
    for line in (line for system in systems for line in system.lines) if symbols else ():
        line.signs[:] = [sign for sign in line.signs if not any(box.holds(sign.x, sign.y) for box in symbols)]
    phrases = [
        phrase
        for row in of_kind(RowKind.WORDS, outside=sung + symbols)
        for phrase in phrases_of(row, [word for word in row.words if not _name_beside(systems, word)])
    ]
    return sung + symbols + [phrase.box for phrase in place_credits(systems, phrases) if _place_phrase(systems, phrase)]


def _outside(words: Sequence[Word], boxes: Sequence[Box]) -> tuple[Word, ...]:
    def is_inside(x: Spaces, y: Spaces) -> bool:
        return any(box.holds(x, y) for box in boxes)

    return tuple(word for word in words if not is_inside(word.box.x, word.box.y))


def _name_beside(systems: Sequence[System], word: Word) -> bool:
    for system in systems:
        top, bottom = system.lines[0].staff, system.lines[-1].staff
        if word.box.right < top.left - 0.5 and top.top - 1 < word.box.y < bottom.bottom + 1:
            if any(character.isalpha() for character in word.text) or system.names:
                system.names.append(word)
            return True
    return False


def _place_phrase(systems: Sequence[System], phrase: Phrase) -> bool:
    box = phrase.box
    drop = box.top - systems[-1].lines[-1].staff.bottom
    if drop > (2 * FOOTER if phrase.is_term or phrase.jump else FOOTER):
        return False
    over = [s.lines[0] for s in systems if 0 < s.lines[0].staff.top - box.y < MAX_TEMPO_HEIGHT]
    line = owner_of(systems, box, usually_above=bool(phrase.tempo or phrase.is_rehearsal_mark))
    words = Directive(DirectionKind.WORDS, box.left + WORD_INSET, box.y, phrase.text, unsure=phrase.unsure)
    if over and phrase.tempo:
        over[0].directives.append(replace(words, tempo=phrase.tempo))
    elif line and phrase.jump:
        line.directives.append(replace(words, x=box.right - 2, jump=phrase.jump))
    elif line and phrase.is_rehearsal_mark and line in over and _stands_like_a_mark(systems, line, phrase):
        line.directives.append(replace(words, kind=DirectionKind.REHEARSAL, x=box.right))
    elif line and phrase.is_legible:
        line.directives.append(words)
    else:
        return False
    return True


def _stands_like_a_mark(systems: Sequence[System], line: Line, phrase: Phrase) -> bool:
    system = next(system for system in systems if line in system.lines)
    return phrase.words[0].framed or (phrase.box.height > MIN_MARK_HEIGHT and is_at_bar_start(system, phrase.box))
