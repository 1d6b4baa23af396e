"""The words that musicians write on a page, and what they mean for playback."""

from __future__ import annotations

import re
from enum import Enum, auto

from omrnet.notation.lexicon import plain_words
from omrnet.notation.score import ScorePitch
from omrnet.notation.text import METRONOME, NOTE_LETTERS

TEMPOS = {  # quarter notes a minute
    "grave": 40, "largo": 50, "lento": 55, "lent": 55, "langsam": 58, "slow": 60, "slowly": 60, "larghetto": 63,
    "adagio": 66, "ruhig": 72, "andante": 80, "andantino": 88, "massig": 96, "maessig": 96, "modere": 100,
    "moderate": 104, "moderato": 104, "allegretto": 112, "bewegt": 112, "munter": 120, "lebhaft": 126, "anime": 126,
    "allegro": 130, "geschwind": 138, "schnell": 140, "fast": 140, "vif": 144, "vivace": 152, "vivo": 152,
    "presto": 176, "prestissimo": 200,
}  # fmt: skip

_EXPRESSIONS = """
accel accelerando agitato al allargando animato appassionato arco assai attacca ben brio calando cantabile coda
col colla con corda corde cres cresc crescendo decresc decrescendo dim dimin diminuendo div dol dolce dolcissimo
espr espress espressivo fine fuoco grazioso legato leggiero leggero lh lib loco maestoso marc marcato meno mezza
molto morendo mosso moto parte ped perdendosi piu pizz poco primo quasi rall rallentando rh rinf rit ritard
ritardando riten ritenuto rubato scherzando segue semplice sempre senza simile smorz solo sord sost sostenuto
sotto stacc staccato stringendo subito ten tempo tenuto tranquillo troppo tutti una voce
"""
EXPRESSIONS = frozenset(_EXPRESSIONS.split()) | frozenset(TEMPOS)
_WAYS_OF_PLAYING = re.compile(r"pizz|arco|div|unis|sol[oi]\b|tutti|(con|senza) sord|sourd|mute|sul |col legno|ten\b")
PLAYERS = re.compile(r"([aà]\.?|zu) ?[2-6]\.?|[1-4]\.? ?[°ºo]")  # how many play, or which
_SECTIONS = frozenset(
    {"trio", "coda", "alternativo", "minore", "maggiore", "refrain"}
    | {"intro", "verse", "chorus", "bridge", "solo", "solos", "tag", "outro", "ending"}
)


class Pace(Enum):
    """What words do to the tempo that is in force."""

    FIRST_TEMPO = auto()
    IN_TEMPO = auto()
    SLOWER = auto()
    FASTER = auto()
    HELD_BACK = auto()
    SLOWING = auto()
    HURRYING = auto()


_PACES = {  # the first that is found counts
    Pace.FIRST_TEMPO: r"tempo (i|primo)|(primo|er) tempo|er mouv\w*|erstes zeitmass|come prima",
    Pace.IN_TEMPO: r"(a|in|im) tempo|atempo|au mouv\w*|im zeitmass",
    Pace.SLOWER: r"meno (mosso|moto)|slower|langsamer|moins vite",
    Pace.FASTER: r"piu (mosso|moto)|faster|schneller|plus vite",
    Pace.HELD_BACK: r"riten\w*|retenu",
    Pace.SLOWING: r"rit|ritar\w*|rall\w*|allarg\w*|slentando|ralenti\w*|cedez|zogernd|zuruckhaltend|slowing",
    Pace.HURRYING: r"accel\w*|stringendo|string|affrett\w*|pressez|drangend",
}
_FREE_PACE = frozenset({"mosso", "rubato", "tempo", "swing", "vamp"})
_IN_C = re.compile(
    r"\b(score|partitura?|partition)\s+(is\s+)?(written\s+|notated\s+)?(in|en)\s+(c|do|ut)\b(?!\s*m(aj|in))"
    r"|\bC[ -](score|partitur)|\bconcert\s+(pitch|score)|\bsounding\s+pitch|\bsuoni\s+reali|\bsons\s+réels",
    re.I,
)
_TRANSPOSED = re.compile(r"\btranspos(ed|ing)\s+(score|pitch)|\bscore\s+(is\s+)?transposed|\btransponierte", re.I)


def stands_above(text: str) -> bool:
    """Whether words say who is to play, or how, or change the pace. Those stand above their staff."""
    return bool(_WAYS_OF_PLAYING.match(" ".join(plain_words(text)) or "-") or PLAYERS.fullmatch(text) or pace_of(text))


def is_gradual(text: str) -> bool:
    return bool(re.search(r"\b(cres|decres|dim)", text, re.I)) or pace_of(text) in (
        Pace.SLOWING,
        Pace.HURRYING,
        Pace.HELD_BACK,
    )


def names_section(text: str) -> bool:
    """Whether a heading is that of a part of a piece, which jumps may lead to and from."""
    words = plain_words(text)
    return len(words) == 1 and words[0] in _SECTIONS


def tempo_of(text: str) -> int | None:
    words = plain_words(text)
    for index, word in enumerate(words):
        if word in TEMPOS:  # "not fast" and "nicht zu langsam" are both moderate
            return TEMPOS["moderato" if {"not", "nicht", "pas", "non"} & set(words[:index]) else word]
    return None


def changes_pace(text: str) -> bool:
    """Whether the words slow the music down, hurry it on or bring it back to its tempo."""
    return pace_of(text) is not None or not _FREE_PACE.isdisjoint(plain_words(text))


def pace_of(text: str) -> Pace | None:
    """
    >>> pace_of("dim. e rit."), pace_of("senza rit.")
    (<Pace.SLOWING: 6>, None)
    """
    words = re.sub(r"\b(senza|non|sans|ohne|nicht|no) \w+", "", " ".join(plain_words(text.replace(".", ". "))))
    return next((pace for pace, pattern in _PACES.items() if re.search(rf"\b({pattern})\b", words)), None)


def stated_pitch(text: str) -> ScorePitch | None:
    """What the words of a page say about its transposing parts."""
    is_in_c, is_transposed = bool(_IN_C.search(text)), bool(_TRANSPOSED.search(text))
    return None if is_in_c == is_transposed else ScorePitch.CONCERT if is_in_c else ScorePitch.TRANSPOSED


def typed_words(text: str) -> tuple[str, float | None, bool]:
    """Words as they are printed, their tempo, and whether they stand above. A letter stands for a metronome's note.

    >>> typed_words("Allegro h. = 60")[1:], typed_words("dolce")
    ((180.0, True), ('dolce', None, False))
    """
    notes = dict(zip("whqes", NOTE_LETTERS, strict=True))
    text = re.sub(r"\b[whqes](?=\.?\s*=)", lambda letter: notes[letter[0]], text)
    tempo = pace_set_by(text)
    return text, tempo, bool(tempo) or stands_above(text)


def pace_set_by(text: str) -> float | None:
    """Quarter notes a minute, by a metronome mark or else by the words."""
    if mark := METRONOME.search(text):
        return int(mark[3]) * NOTE_LETTERS.get(mark[1], 1) * (1.5 if mark[2] else 1) or None
    return tempo_of(text)
