"""Lyrics, chord symbols, marks, credits and part names that a person has typed."""

from __future__ import annotations

from dataclasses import fields, replace
from fractions import Fraction
from typing import Any, get_args

from omrnet.corrections.kinds import Credit, StatedMark
from omrnet.corrections.score.editor import ScoreEditor, Spot
from omrnet.decode.build.measures import SYLLABIC
from omrnet.decode.build.names import named
from omrnet.decode.build.transpositions import with_transpositions
from omrnet.notation.score import Direction, DirectionKind, Heading, Lyric, Syllabic, piece_ranges
from omrnet.notation.terms import typed_words

CREDITS: tuple[str, ...] = get_args(Credit)
HEADING_CREDITS = tuple(field.name for field in fields(Heading))  # all that a later piece has
HYPHEN, EXTENDER = "-", "_"  # after a typed syllable


def typed(lyric: Lyric) -> str:
    return lyric.text + HYPHEN * _runs_on(lyric) + EXTENDER * lyric.extended


def set_lyric(editor: ScoreEditor, spot: Spot, verse: int, text: str) -> None:
    event, syllable = editor.event(spot), text.rstrip(f"{HYPHEN}{EXTENDER} ")
    ending = text.removeprefix(syllable)
    new = Lyric(syllable, verse, Syllabic.BEGIN if HYPHEN in ending else Syllabic.SINGLE, EXTENDER in ending)
    lyrics = [lyric for lyric in event.lyrics if lyric.verse != verse] + [new] * bool(syllable)
    editor.set_event(spot, replace(event, lyrics=tuple(sorted(lyrics, key=lambda lyric: lyric.verse))))


def join_syllables(editor: ScoreEditor, part: int) -> None:
    """A syllable's place in its word follows from the hyphen of the one before."""
    in_word: dict[tuple[int, int], bool] = {}
    for spot in editor.in_order(part, only_sung=True):
        event, lyrics = editor.event(spot), []
        for lyric in event.lyrics:
            place = event.staff, lyric.verse
            syllabic = SYLLABIC[in_word.get(place, False), _runs_on(lyric)]
            lyrics.append(lyric if syllabic is lyric.syllabic else replace(lyric, syllabic=syllabic))
            in_word[place] = _runs_on(lyric)
        if tuple(lyrics) != event.lyrics:
            editor.set_event(spot, replace(event, lyrics=tuple(lyrics)))


def _runs_on(lyric: Lyric) -> bool:
    return lyric.syllabic in (Syllabic.BEGIN, Syllabic.MIDDLE)


def set_chord(editor: ScoreEditor, part: int, bar: int, staff: int, time: Fraction, text: str) -> None:
    if not 0 <= time < editor.score.bars[bar].length:
        return
    measure = editor.measures[part][bar]
    kept = [each for each in measure.directions if (each.kind, each.onset) != (DirectionKind.CHORD, time)]
    new = [Direction(DirectionKind.CHORD, time, staff, text, above=True)] * bool(text)
    editor.measures[part][bar] = replace(measure, directions=tuple(sorted(kept + new, key=lambda each: each.onset)))


def set_mark(editor: ScoreEditor, part: int, bar: int, staff: int, stated: StatedMark) -> None:
    if not 0 <= stated.onset <= editor.score.bars[bar].length:
        return
    measure, place = editor.measures[part][bar], (stated.mark, stated.onset, staff)
    kept = [each for each in measure.directions if (each.kind, each.onset, each.staff) != place]
    new = Direction(*place, stated.text, above=stated.mark is DirectionKind.REHEARSAL)
    if stated.mark is DirectionKind.WORDS:
        text, tempo, above = typed_words(stated.text)
        new = replace(new, text=text, tempo=tempo, above=above)
    in_order = sorted(kept + [new] * stated.on, key=lambda each: each.onset)
    editor.measures[part][bar] = replace(measure, directions=tuple(in_order))


def confirm(editor: ScoreEditor, bar: int) -> None:
    """No word of the bar is unsure any longer."""
    for measures in editor.measures:
        old = measures[bar]
        events = (replace(e, lyrics=tuple(replace(each, unsure=False) for each in e.lyrics)) for e in old.events)
        directions = tuple(replace(each, unsure=False) for each in old.directions)
        measures[bar] = replace(old, events=tuple(events), directions=directions)


def set_credit(editor: ScoreEditor, bar: int, field: str, text: str) -> None:
    score = editor.score
    change: dict[str, Any] = {field: text}
    first = next(piece.start for piece in piece_ranges(score.bars) if bar in piece)
    if first == 0 and field in CREDITS:
        editor.score = replace(score, **change)
    elif (heading := score.bars[first].heading) and field in HEADING_CREDITS:
        opening = replace(score.bars[first], heading=replace(heading, **change))
        editor.score = replace(score, bars=(*score.bars[:first], opening, *score.bars[first + 1 :]))


def set_name(editor: ScoreEditor, part: int, name: str) -> None:
    """The name chooses the instrument, as a printed one would."""
    parts = list(editor.score.parts)
    parts[part] = named(parts[part], name)
    editor.score, _ = with_transpositions(replace(editor.score, parts=tuple(parts)), editor.score.pitch)
