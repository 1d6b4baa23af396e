"""The signs that chord symbols and figured bass are made of. The chord reader has a class for each."""

from __future__ import annotations

from omrnet.notation.harmony import NO_CHORD

ROOTS = tuple("ABCDEFGH")
FIGURES = (*"123456789", "11", "13")
ACCIDENTALS = ("♭", "♯", "♮")
WORDS = ("m", "mi", "min", "ma", "maj", "dim", "aug", "sus", "add", "alt", "no", "omit")

SPELLINGS = {
    **{f"chord{sign.capitalize()}": sign for sign in (*ROOTS, *FIGURES, *WORDS[1:])},
    **dict(zip(("chordFlat", "chordSharp", "chordNatural"), ACCIDENTALS, strict=True)),
    "chordSmallM": "m",
    "chordCapitalM": "M",
    "chordMinus": "-",
    "chordPlus": "+",
    "chordCircle": "°",
    "chordSlashedCircle": "ø",
    "chordTriangle": "Δ",
    "chordSlash": "/",
    "chordBracketLeft": "(",
    "chordBracketRight": ")",
    "chordNone": NO_CHORD,
}
"""Each class with what it spells. A short word is one sign, since its letters are too small to find one by one."""

CHORD_CLASSES = tuple(SPELLINGS)
