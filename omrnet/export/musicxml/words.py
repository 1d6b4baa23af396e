"""Text that MusicXML gives a structure: lyrics, chord symbols and metronome marks."""

from __future__ import annotations

import re

from omrnet.export.musicxml.elements import Element, add
from omrnet.notation.score import Direction, Lyric
from omrnet.notation.text import METRONOME, NOTE_LETTERS

_CHORD = re.compile(r"([A-G])([#b♯♭]?)(.*?)(?:/([A-G])([#b♯♭]?))?")
_KINDS = {
    "": "major", "m": "minor", "min": "minor", "7": "dominant", "m7": "minor-seventh", "maj7": "major-seventh",
    "M7": "major-seventh", "6": "major-sixth", "m6": "minor-sixth", "9": "dominant-ninth", "m9": "minor-ninth",
    "maj9": "major-ninth", "11": "dominant-11th", "13": "dominant-13th", "dim": "diminished", "°": "diminished",
    "o": "diminished", "dim7": "diminished-seventh", "°7": "diminished-seventh", "m7b5": "half-diminished",
    "ø": "half-diminished", "aug": "augmented", "+": "augmented", "sus": "suspended-fourth",
    "sus4": "suspended-fourth", "sus2": "suspended-second", "5": "power",
}  # fmt: skip
_UNITS = dict(zip(NOTE_LETTERS, ("half", "quarter", "eighth"), strict=True))


def write_lyric(note: Element, lyric: Lyric) -> None:
    element = add(note, "lyric", number=lyric.verse)
    add(element, "syllabic", lyric.syllabic)
    add(element, "text", lyric.text)
    if lyric.extended:
        add(element, "extend")


def write_harmony(measure: Element, direction: Direction) -> None:
    if not (chord := _CHORD.fullmatch(direction.text)):
        return

    def write_note(tag: str, letter: str, sign: str) -> None:
        note = add(harmony, tag)
        add(note, f"{tag}-step", letter)
        if sign:
            add(note, f"{tag}-alter", 1 if sign in "#♯" else -1)

    harmony = add(measure, "harmony")
    write_note("root", chord[1], chord[2])
    add(harmony, "kind", _KINDS.get(chord[3], "other")).set("text", chord[3])
    if chord[4]:
        write_note("bass", chord[4], chord[5])
    add(harmony, "staff", direction.staff + 1)


def write_words(element: Element, direction: Direction) -> None:
    """The words of a direction, with its metronome mark set apart."""
    mark = METRONOME.search(direction.text)
    if words := (direction.text.replace(mark[0], "").strip() if mark else direction.text):
        add(
            add(element, "direction-type"),
            "words",
            words,
            font_weight="bold" if direction.tempo else None,
            font_style=None if direction.tempo else "italic",
        )
    if mark:
        metronome = add(add(element, "direction-type"), "metronome")
        add(metronome, "beat-unit", _UNITS.get(mark[1], "quarter"))
        if mark[2]:
            add(metronome, "beat-unit-dot")
        add(metronome, "per-minute", mark[3])
