"""The notes of a GUIDO text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from omrnet.evaluation.notes import NotationError, Printed, StaffBar, written_value
from omrnet.notation.duration import Value
from omrnet.notation.pitch import LETTERS, Pitch

_SOLFEGE = {"do": "c", "re": "d", "mi": "e", "fa": "f", "sol": "g", "la": "a", "si": "b", "ti": "b", "h": "b"}
_SILENT = ("_", "empty")
_STRING = r'"(?:[^"\\]|\\.)*"'
_TOKEN = re.compile(
    rf"""
      (?P<comment>\(\*)
    | (?P<ignored>\s+ | %[^\n]* | \\\w+(?::\d+)?(?:\s*<(?:{_STRING}|[^">])*>)?
        | \$\w+\s*=(?:{_STRING}|[^";])*; | [,|()])
    | (?P<bracket>[\[\]{{}}])
    | (?P<name>_|empty|do|re|mi|fa|sol|la|si|ti|[cdfga]is|[a-h])(?![a-z])
      (?P<signs>[#&]*) (?P<octave>[-+]?\d{{1,2}})? (?P<late_signs>[#&]*)
      (?:\*(?P<times>\d{{1,9}}))? (?:/(?P<share>[1-9]\d{{0,8}}))? (?P<dots>\.*)
    """,
    re.VERBOSE,
)


def guido_notes(text: str) -> list[StaffBar]:
    """All notes as one long bar, each chord from low to high.

    An event with no octave or value keeps the last of its voice, be that a rest's. Dots are not kept.
    """
    chords: list[list[Printed]] = []
    octave, length, in_chord, in_voice = 1, Fraction(1), False, False
    for token in _tokens(text if "[" in text else ""):
        if bracket := token["bracket"]:
            if bracket == "[":
                octave, length = 1, Fraction(1)
            in_voice = bracket == "[" or (in_voice and bracket != "]")
            in_chord = in_voice and bracket == "{"
            chords.append([])
            continue
        if token["times"] or token["share"]:
            length = Fraction(4 * int(token["times"] or 1), int(token["share"] or 1))
        if token["name"] not in _SILENT:
            octave = int(token["octave"] or octave)
            value = written_value(length)
            dotted = Value(value.flags, value.dots + len(token["dots"]))
            if not in_chord:
                chords.append([])
            chords[-1].append(Printed(Fraction(0), True, _pitch(token, octave), str(dotted)))
    return [tuple(note for chord in chords for note in sorted(chord))]


def _pitch(note: re.Match[str], octave: int) -> Pitch:
    name, signs = note["name"], note["signs"] + note["late_signs"]
    letter = _SOLFEGE.get(name, name[0]).upper()
    return Pitch(LETTERS.index(letter) + 7 * (octave + 3), name.endswith("is") + signs.count("#") - signs.count("&"))


def _tokens(text: str) -> Iterator[re.Match[str]]:
    """Events and brackets. Tags, bar lines and comments are passed over."""
    place = 0
    while place < len(text):
        if not (token := _TOKEN.match(text, place)):
            word = text[place:].split(maxsplit=1)[0][:20]
            raise NotationError(text.count("\n", 0, place) + 1, f"{word!r} is not a note, rest or tag of GUIDO")
        place = _end_of_comment(text, place) if token["comment"] else token.end()
        if token["name"] or token["bracket"]:
            yield token


def _end_of_comment(text: str, start: int) -> int:
    """Comments may lie within each other."""
    depth = 0
    for mark in re.compile(r"\(\*|\*\)").finditer(text, start):
        depth += 1 if mark[0] == "(*" else -1
        if not depth:
            return mark.end()
    raise NotationError(text.count("\n", 0, start) + 1, "this comment is never closed")
