"""Instruments, by the names that parts are given."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from omrnet.notation.instrument_table import BAND_SIZES, KINDS, VOICE, Kind
from omrnet.notation.part_name import split_name


@dataclass(frozen=True, slots=True)
class Instrument:
    """``program`` is General MIDI's, from 0. It sounds ``semitones`` above what is written."""

    program: int = 0
    semitones: int = 0


PIANO = Instrument()
_NUMBERING = re.compile("st|nd|rd|th|i+|iv|solo|prim[oa]|second[oa]|first|second|third|e|and")


_SCORE_ORDER = (72, 73, 68, 69, 71, 70, 64, 65, 66, 67, 60, 56, 57, 58, 47, None, 52, 46, 0, 40, 41, 42, 43)  # programs


def instrument_of(name: str, treble: bool = False) -> Instrument:
    """An unknown name is a piano. A key in the name, as in "Clarinet in A", sets the transposition.

    >>> instrument_of("Clarinet in A"), instrument_of("Violino II")
    (Instrument(program=71, semitones=-3), Instrument(program=40, semitones=0))
    """
    kind = kind_of(name, treble)
    return Instrument(kind.program, kind.tunings[0]) if kind else PIANO


@lru_cache(maxsize=1024)
def kind_of(name: str, treble: bool = False) -> Kind | None:
    """What a name stands for, with the tuning that it states first. ``treble`` is for a part in that clef."""
    words, key = split_name(name)
    if not (kind := _found(KINDS, words)):
        return None
    kind = _found(BAND_SIZES if kind is VOICE and key is not None else kind.sizes, words) or kind
    tunings = kind.in_treble if treble and kind.in_treble else kind.tunings
    keys = () if key is None else (key, key - 1)  # a flat is easily lost: no clarinet is in E
    stated = [tuning for pitch in keys for tuning in tunings if tuning % 12 == pitch]
    return replace(kind, tunings=tuple(dict.fromkeys([*stated[:1], *tunings])))


def _found(kinds: dict[str, Kind], words: str) -> Kind | None:
    patterns = ((pattern.replace("$", r"\b"), kind) for pattern, kind in kinds.items())
    return next((kind for pattern, kind in patterns if re.search(rf"\b({pattern})", words)), None)


def names_several(name: str) -> bool:
    """
    >>> names_several("Violino I/II Viola"), names_several("Bass Clarinet"), names_several("Violini I e II")
    (True, False, False)
    """
    kinds = (kind_of(word) for word in split_name(name)[0].split())
    return len({kind.program for kind in kinds if kind and kind.program != VOICE.program}) > 1


def is_only_a_name(text: str) -> bool:
    """Whether each word of a text helps to name an instrument or a voice.

    >>> is_only_a_name("2nd Alto Saxophone in Eb"), is_only_a_name("Trumpet Voluntary")
    (True, False)
    """
    words = [word for word in split_name(text)[0].split() if not _NUMBERING.fullmatch(word)]
    whole = kind_of(" ".join(words))

    def matters(word: str) -> bool:
        return bool(kind_of(word)) or kind_of(" ".join(other for other in words if other != word)) != whole

    return bool(whole) and all(map(matters, words))


def score_order(name: str) -> int:
    """Where an instrument stands in a score: woodwind, brass, unknown ones, voices, keyboards, strings.

    >>> sorted(["cello.pdf", "viola.pdf", "violin1.pdf", "horn.pdf", "flute.pdf"], key=score_order)
    ['flute.pdf', 'horn.pdf', 'violin1.pdf', 'viola.pdf', 'cello.pdf']
    """
    kind = kind_of(re.sub(r"[\d_.-]+", " ", name))
    return _SCORE_ORDER.index(kind.program if kind and kind.program in _SCORE_ORDER else None)
