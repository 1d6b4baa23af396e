"""The usual tunings, and those that a page's words give."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from omrnet.notation.tablature import NOTE_NAME, Tuning, pitch_named, pitch_of_key


@dataclass(frozen=True)
class Fretted:
    """An instrument, with a pattern for its names, its General MIDI program and its standard tuning."""

    names: str
    program: int
    tuning: Tuning


# The first with a given number of strings is the one that is assumed.
FRETTED = tuple(
    Fretted(names, program, Tuning.parse(strings))
    for names, program, strings in (
        ("g[u]?it|gtr|chitar", 25, "E2 A2 D3 G3 B3 E4"),
        ("g[u]?it|gtr|chitar", 25, "B1 E2 A2 D3 G3 B3 E4"),
        ("bass|bajo|baixo", 33, "E1 A1 D2 G2"),
        ("banjo", 105, "G4 D3 G3 B3 D4"),
        ("bass|bajo|baixo", 33, "B0 E1 A1 D2 G2"),
        ("bass|bajo|baixo", 33, "B0 E1 A1 D2 G2 C3"),
        ("baritone uk", 24, "D3 G3 B3 E4"),
        ("uk[ue]", 24, "G4 C4 E4 A4"),
        ("mandol|bandol", 25, "G3 D4 A4 E5"),
        ("banjo", 105, "C3 G3 D4 A4"),
        ("lute|laute|luth|liuto|vihuela", 24, "G2 C3 F3 A3 D4 G4"),
        ("lute|laute|luth|liuto", 24, "F2 G2 C3 F3 A3 D4 G4"),
    )
)
_TUNING = "tun(e|ing)|stimmung|accord|afina"
ABOUT_TUNING = re.compile(
    rf"{_TUNING}|capo|drop|step|\b({'|'.join(each.names for each in FRETTED)})|"
    rf"(\b{NOTE_NAME}\W+){{3}}|\b[A-G]{{4,7}}\b|=\s*[A-G]",
    re.IGNORECASE,
)
_OPEN = {"g": "D G D G B D", "d": "D A D F# A D", "e": "E B E G# B E", "a": "E A E A C# E", "c": "C G C G C E"}
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_CAPO = re.compile(r"(?<!da )(?<!no )\bcapo\W*(?:(?:on|at|fret|fr)\W*)*(1[0-2]|[1-9]|[ivx]+\b)", re.IGNORECASE)
_LETTERS = re.compile(r"(?<![A-Za-z])(?:[A-Ga-g][#♯b♭]?[0-6'\u2019]*[-\u2013,\s]*){4,7}(?![A-Za-z])")
LOWEST_SLACK = 8  # semitones by which a string is let down at most; it is hardly ever tuned up by more than a third


def instruments_for(strings: int, words: Sequence[str]) -> list[Fretted]:
    """Those with so many strings: first any that the words name, in their order, and then the usual one."""
    own = [each for each in FRETTED if len(each.tuning.strings) == strings]
    return [each for text in words for each in own if _is_named(each, text)] + own


def _is_named(instrument: Fretted, text: str) -> bool:
    return bool(re.search(rf"\b({instrument.names})", text, re.IGNORECASE))


def printed_capo(words: Sequence[str]) -> int:
    """
    >>> printed_capo(["Capo 4th fret"]), printed_capo(["capo III"]), printed_capo(["Da capo 2 times"])
    (4, 3, 0)
    """
    for text in words:
        if match := _CAPO.search(text):
            fret = match[1].lower()
            return int(fret) if fret.isdigit() else _ROMAN.index(fret) + 1 if fret in _ROMAN else 0
    return 0


def printed_tuning(strings: int, words: Sequence[str]) -> Tuning | None:
    """By its letters, or by its name. Letters have no octave, so each string lies near its standard pitch.

    >>> str(printed_tuning(6, ["Tuning: D-A-D-G-B-D"])), str(printed_tuning(4, ["Drop D"]))
    ('D2 A2 D3 G3 B3 D4', 'D1 A1 D2 G2')
    """
    instruments = instruments_for(strings, words)
    for text in words:
        for run in _LETTERS.findall(text):
            if len(names := _note_names(run, strings)) == strings:
                ways = (_near(each.tuning, way) for each in instruments for way in (names, names[::-1]))
                distance, tuning = min(ways, key=lambda way: way[0])
                # Some words are spelled with note names alone, and so are rows of chords.
                if distance <= strings or run.count("-") >= strings - 1 or re.search(_TUNING, text, re.IGNORECASE):
                    return tuning
    return _by_name(instruments[0].tuning, " ".join(words).lower())


def _note_names(run: str, strings: int) -> list[tuple[str, str]]:
    """A "b" is a flat, unless the strings then come out too few."""
    names = re.findall(NOTE_NAME, run)
    return names if len(names) >= strings else re.findall(r"([A-Ga-g])([#♯♭]|)", run)


def _near(standard: Tuning, names: Sequence[tuple[str, str]]) -> tuple[int, Tuning]:
    """The tuning with those letters, and the semitones by which it departs from a standard one."""
    strings = []
    for usual, name in zip(standard.strings, names, strict=True):
        octaves = (pitch_named(*name, octave) for octave in range(8))
        strings.append(next(pitch for pitch in octaves if pitch.midi > usual.midi - LOWEST_SLACK))
    distance = sum(abs(pitch.midi - usual.midi) for pitch, usual in zip(strings, standard.strings, strict=True))
    return distance, Tuning(tuple(strings))


def _by_name(standard: Tuning, text: str) -> Tuning | None:
    keys = [pitch.midi for pitch in standard.strings]
    if (match := re.search(r"\bopen ([acdeg])\b", text)) and len(keys) == len(_OPEN[match[1]].split()):
        return _near(standard, re.findall(NOTE_NAME, _OPEN[match[1]]))[1]
    if match := re.search(r"\bdrop(?:ped)?[- ]?([a-g])([#♯b♭]?)(?![a-z])", text):
        drop = (keys[0] - pitch_named(match[1], match[2], 0).midi) % 12
        return _of_keys([keys[0] - drop, *(key - max(0, drop - 2) for key in keys[1:])])
    if re.search("down|lower|flat", text) and (
        match := re.search(r"(half|1/2|½|whole|full|one|1)[- ]?(a )?step", text)
    ):
        return _of_keys([key - (1 if match[1] in ("half", "1/2", "½") else 2) for key in keys])
    if match := re.search(r"[6⑥]\)?(?:th)?\s*=\s*([a-g])\b", text):
        return replace(
            standard, strings=(_near(Tuning(standard.strings[:1]), [(match[1], "")])[1].strings + standard.strings[1:])
        )
    return standard if re.search(r"standard\s*tun|tuning\W*standard", text) else None


def _of_keys(keys: Sequence[int]) -> Tuning:
    return Tuning(tuple(pitch_of_key(key, flats=True) for key in keys))
