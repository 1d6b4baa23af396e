"""Taking a part's name apart: the key that it states, and the words that are left."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_NOTES = {
    "c": 0, "d": 2, "e": 4, "f": 5, "g": 7, "a": 9, "b": 11, "h": 11, "es": 3, "as": 8, "des": 1, "ges": 6,
    "do": 0, "ut": 0, "re": 2, "mi": 4, "fa": 5, "sol": 7, "la": 9, "si": 11,
}  # fmt: skip
_NOTE, _FLAT = f"(?P<note>{'|'.join(_NOTES)})", "(?: ?(?P<flat>b|flat|bem|bemol|bemolle))"
_NUMBERING = r"(?:[\d. ]|(?:st|nd|rd|th|i+|iv|solo)\b)*"
# Where a key stands. A letter with a stop is short for a word, as in "A. Sax."; others are words, as in "I e II".
_PLACES = [
    re.compile(pattern)
    for pattern in (
        rf"\b(?P<key>(?:in ?|en |em ){_NOTE}{_FLAT}?)\b",
        rf"\b(?P<key>{_NOTE}{_FLAT})\b(?<!\b[cdh]b)(?<!\b[cd] b)",  # "Cb." and "D B" are basses
        rf"^{_NUMBERING}(?!e bass)(?P<key>{_NOTE}{_FLAT}?) (?=[a-z]{{2}})",  # an "E-Bass" is electric
        rf" (?P<key>{_NOTE}{_FLAT}?)(?: alto| basso)?[ \d]*$",
    )
]
_JOINED_SIZE = re.compile(  # German joins the size to the name
    r"\b(sopranino|sopran|alt|tenor|bariton|kontrabass|bass|piccolo)"
    r"(?=[ck]lar|sax|fl[oue]|blockfl|tromp|posaun|gitar|tuba|(?<=alt)horn|(?<=bariton)horn)"
)


@lru_cache(maxsize=1024)
def split_name(name: str) -> tuple[str, int | None]:
    """The plain words, and the key in semitones above C.

    >>> split_name("2 Clarinetti in Si♭"), split_name("Es-Altsaxophon"), split_name("A. Sax.")
    (('clarinetti', 10), ('alt saxophon', 3), ('a sax', None))
    """
    text = unicodedata.normalize("NFKD", name.replace("♭", "b ").casefold())
    text = "".join(character for character in text if not unicodedata.combining(character))
    text = re.sub(r"\((alto|basso)\)", "", text)  # of a horn's key: it is no size
    text = " ".join(re.findall(r"[a-z]+\.?|\d+", re.sub(r"\b([be])\1b\b", r"\1b", text)))  # a tuba "in BBb"
    pitch = None
    if key := next(filter(None, (place.search(text) for place in _PLACES)), None):
        is_flat = bool(key["flat"]) or key["note"] == "b"  # a plain B is German, or has lost its flat
        pitch = (_NOTES[key["note"]] - is_flat) % 12
        text = f"{text[: key.start('key')]} {text[key.end('key') :]}"
    return " ".join(re.findall("[a-z]+", _JOINED_SIZE.sub(r"\1 ", text))), pitch
