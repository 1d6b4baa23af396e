"""Instruments, by the names that parts are given."""

from __future__ import annotations

import re
from dataclasses import dataclass

from omrnet.notation.terms import plain_words


@dataclass(frozen=True, slots=True)
class Instrument:
    """``program`` is General MIDI's, from 0. It sounds ``semitones`` above what is written."""

    program: int = 0
    semitones: int = 0


PIANO = Instrument()

# The first pattern that begins a word of the name counts, so the more special come first.
_INSTRUMENTS = {
    "english horn|cor anglais|corno ingl|englischhorn": Instrument(69, -7),
    "(bass|basso) ?(clar|klar)|clarinetto basso": Instrument(71, -14),
    "contrabassoon|contrafag|kontrafag": Instrument(70, -12),
    "(double|string) ?bass|[ck]ontr[ae]bass|cb$": Instrument(43, -12),
    "bass guitar|electric bass": Instrument(33, -12),
    "sopran[a-z]* sax": Instrument(64, -2),
    "tenor ?sax": Instrument(66, -14),
    "bariton[a-z]* ?sax": Instrument(67, -21),
    "(alto? ?)?sax": Instrument(65, -9),
    "piccolo|picc$|ottavino": Instrument(72, 12),
    "recorder|blockfl": Instrument(74),
    "flut|flaut|flot|fl$": Instrument(73),
    "obo|hautbois|ob$": Instrument(68),
    "[ck]larinet|cl$": Instrument(71, -2),
    "bassoon|basson|fag": Instrument(70),
    "trombon|posaun|tbn": Instrument(57),
    "trump|tromp|tromba|cornet|tpt": Instrument(56, -2),
    "horn|corn[oi]|cors?$|hn$": Instrument(60, -7),
    "tuba": Instrument(58),
    "violon ?cel|cello|vl?c$": Instrument(42),
    "viola|bratsch|vla$": Instrument(41),
    "violin|violon|geige|fiddle|vl?n$|vl$": Instrument(40),
    "guit|gitar|chitar": Instrument(24, -12),
    "harpsi|cembal|clavecin": Instrument(6),
    "harp|harfe|arpa": Instrument(46),
    "org[aeu]": Instrument(19),
    "pian|[ck]lavier|pno|pf$": Instrument(0),
    "voi[cx]|voce|vocal|[a-z]*stimme|gesang|c?h?ant|canto|sopran|mezzo|alt|contralto|tenor|barit|bass|cho": Instrument(
        52
    ),
}
_KEYS = {"c": 0, "d": 2, "e": 4, "f": 5, "g": 7, "a": 9, "b": 11}
_KEY = re.compile(r"\bin ([a-g])[ -]?(b|♭|flat|s\b)?|\b([a-g])[ -]?(b|♭|flat)\b")


def instrument_of(name: str) -> Instrument:
    """An unknown name is a piano. A key in the name, as in "Clarinet in A", sets the transposition.

    >>> instrument_of("Clarinet in A"), instrument_of("Violino II")
    (Instrument(program=71, semitones=-3), Instrument(program=40, semitones=0))
    """
    words = " ".join(plain_words(name))
    patterns = ((pattern.replace("$", r"\b"), found) for pattern, found in _INSTRUMENTS.items())
    usual = next((found for pattern, found in patterns if re.search(rf"\b({pattern})", words)), PIANO)
    if not (key := _KEY.search(name.lower())) or not usual.semitones % 12:
        return usual
    letter, flat = key[1] or key[3], key[2] or key[4]
    pitch = _KEYS[letter] - bool(flat or letter == "b")  # no instrument is in B natural: that B is German
    return Instrument(usual.program, usual.semitones + (pitch - usual.semitones + 6) % 12 - 6)
