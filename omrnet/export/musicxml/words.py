"""Text that MusicXML gives a structure: creators, lyrics, chord symbols, figured bass and metronome marks."""

from __future__ import annotations

import re

from omrnet.export.musicxml.elements import Element, add
from omrnet.notation.harmony import ChordNote, parse_chord
from omrnet.notation.score import Direction, Lyric, Score
from omrnet.notation.text import ELISION, FIGURE, METRONOME, NOTE_LETTERS

_UNITS = dict(zip(NOTE_LETTERS, ("whole", "half", "quarter", "eighth", "16th"), strict=True))
_FIGURE_SIGNS = {"♭": "flat", "♯": "sharp", "♮": "natural"}


def write_creators(identification: Element, score: Score) -> None:
    for role, name in (("composer", score.composer), ("lyricist", score.lyricist), ("arranger", score.arranger)):
        if name:
            add(identification, "creator", name, type=role)
    if score.rights:
        add(identification, "rights", score.rights)


def write_lyric(note: Element, lyric: Lyric) -> None:
    element = add(note, "lyric", number=lyric.verse, placement="above" if lyric.above else None)
    add(element, "syllabic", lyric.syllabic)
    first, *elided = lyric.text.split(ELISION)
    add(element, "text", first)
    for text in elided:
        add(element, "elision", ELISION)
        add(element, "text", text)
    if lyric.extended:
        add(element, "extend")


def write_harmony(measure: Element, direction: Direction, offset: int = 0) -> None:
    """A chord symbol that sounds ``offset`` ticks from here. Text that spells no chord is written as words."""
    if not (chord := parse_chord(direction.text)):
        element = add(measure, "direction", placement="above")
        add(add(element, "direction-type"), "words", direction.text)
    else:
        element = add(measure, "harmony")
        _write_chord_note(element, "root", chord.root)
        add(element, "kind", chord.kind).set("text", chord.suffix)
        if chord.bass:
            _write_chord_note(element, "bass", chord.bass)
        for degree in chord.degrees:  # the kind's text shows them already
            entry = add(element, "degree", print_object="no")
            add(entry, "degree-value", degree.value)
            add(entry, "degree-alter", degree.alter)
            add(entry, "degree-type", degree.type)
    if offset:
        add(element, "offset", offset)
    add(element, "staff", direction.staff + 1)


def _write_chord_note(harmony: Element, tag: str, note: ChordNote | None) -> None:
    """The schema wants a root even for "no chord", so that has one which prints nothing."""
    element = add(harmony, tag)
    step = add(element, f"{tag}-step", note.step if note else "C")
    if not note or note.letter != note.step:
        step.set("text", note.letter if note else "")
    if note and note.alter:
        add(element, f"{tag}-alter", note.alter)


def write_figures(measure: Element, text: str, ticks: int | None = None) -> None:
    """The figures of the bass note that follows; or for so many ``ticks`` of it, in which there may be none."""
    figures = [figure.groups() for word in text.split() if (figure := re.fullmatch(FIGURE, word))]
    if not (figures or ticks):
        return
    stack = add(measure, "figured-bass")
    for prefix, number, suffix in figures or [("", "", "")]:
        element = add(stack, "figure")
        parts = {"prefix": _FIGURE_SIGNS.get(prefix), "figure-number": number, "suffix": _FIGURE_SIGNS.get(suffix)}
        for tag, sign in parts.items():
            if sign:
                add(element, tag, sign)
    if ticks:
        add(stack, "duration", ticks)


def write_words(element: Element, direction: Direction) -> None:
    """The words of a direction, with its metronome mark set apart."""
    mark = METRONOME.search(direction.text)
    before, _, after = direction.text.partition(mark[0]) if mark else (direction.text, "", "")
    _write_phrase(element, before, direction)
    if mark:
        is_bracketed = mark[0].startswith("(") and mark[0].endswith(")")
        metronome = add(add(element, "direction-type"), "metronome", parentheses="yes" if is_bracketed else None)
        add(metronome, "beat-unit", _UNITS.get(mark[1], "quarter"))
        if mark[2]:
            add(metronome, "beat-unit-dot")
        add(metronome, "per-minute", f"{mark[3]}-{mark[4]}" if mark[4] else mark[3])
        _write_phrase(element, after if is_bracketed else after.replace(")", ""), direction)


def _write_phrase(element: Element, words: str, direction: Direction) -> None:
    if words.strip():
        style = {"font_weight": "bold"} if direction.tempo else {"font_style": "italic"}
        add(add(element, "direction-type"), "words", words.strip(), **style)
