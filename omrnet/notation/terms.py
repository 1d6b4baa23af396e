"""The words that musicians write on a page, and what they mean for playback."""

from __future__ import annotations

import re
import unicodedata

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
_SECTIONS = frozenset(
    {"trio", "coda", "alternativo", "minore", "maggiore", "refrain"}
    | {"intro", "verse", "chorus", "bridge", "solo", "solos", "tag", "outro", "ending"}
)
_PACE = frozenset(
    ("accel", "accelerando", "allargando", "mosso", "rall", "rallentando", "rit", "ritard", "ritardando", "riten")
) | {"ritenuto", "rubato", "stringendo", "tempo", "swing", "vamp"}


def plain_words(text: str) -> list[str]:
    """The words of a text in lower case, without accents or stops.

    >>> plain_words("Più mäßig, R.H.")
    ['piu', 'massig', 'rh']
    """
    bare = unicodedata.normalize("NFKD", text.casefold().replace(".", "")).encode("ascii", "ignore").decode()
    return re.findall("[a-z]+", bare)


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
    return not _PACE.isdisjoint(plain_words(text))
