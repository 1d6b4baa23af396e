"""The grammar of chord symbols: from a printed spelling to a root, a standard kind, its degrees and a bass."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

NO_CHORD = "N.C."

_SAME_SIGNS = str.maketrans("♭♯△∆^º˚Ø⌀−–—[]⁰¹²³⁴⁵⁶⁷⁸⁹", "b#ΔΔΔ°°øø---()°123456789")  # noqa: RUF001
# German adds "is" for a sharp, and "es" or "s" for a flat. The "s" of "Asus" is none.
_NOTE = r"(?P<{0}>[A-H{1}])(?P<{0}_sign>bb(?!5)|##|[b#]|is|es|(?<=[AEae])s(?!us)|)"
_SYMBOL = re.compile(rf"{_NOTE.format('root', '')}(?P<suffix>.*?)(?:/{_NOTE.format('bass', 'a-h')})?")
_SIGNS = {"": 0, "b": -1, "-": -1, "es": -1, "s": -1, "bb": -2, "#": 1, "+": 1, "is": 1, "##": 2, "♮": 0}
_MAJOR = r"(?i:maj|ma(?!dd|lt|ug))|M(?![iI])|Δ|j(?=7)"
_HEAD = re.compile(
    rf"(?:(?P<minor>(?i:min(?!o\d)|mi)|m(?!aj|a(?!dd|lt|ug))|-)|(?P<dim>(?i:dim)|°|o(?!mit)|0(?=7|$))|(?P<half>ø)"
    rf"|(?P<aug>(?i:aug)|\+))?(?:[/(]?(?P<major>{_MAJOR}))?(?P<number>6/?9|13|11|[245679])?"
)
_MODIFIER = re.compile(
    r"[(),/]|(?P<word>(?i:sus|add|alt|aug|dim|no|omit)|\+(?!\d)|)"
    rf"(?:(?P<sign>[-+b#♮]|{_MAJOR}|)(?P<number>13|11|[2-79])(?:rd|th)?(?P<after>[-+](?!\d))?)?"
)

# The tones of each of MusicXML's kinds. A seventh counts from the minor one, as an added degree does there.
_TRIADS = {"major": {3: 0, 5: 0}, "minor": {3: -1, 5: 0}, "augmented": {3: 0, 5: 1}, "diminished": {3: -1, 5: -1}}
_STACKS = {9: {9: 0}, 11: {9: 0, 11: 0}, 13: {9: 0, 11: 0, 13: 0}}
_SEVENTHS = {"dominant": {3: 0, 5: 0, 7: 0}, "major": {3: 0, 5: 0, 7: 1}, "minor": {3: -1, 5: 0, 7: 0}}
_ORDINALS = {9: "ninth", 11: "11th", 13: "13th"}
KINDS: dict[str, dict[int, int]] = {
    **_TRIADS,
    "power": {5: 0},
    "suspended-second": {2: 0, 5: 0},
    "suspended-fourth": {4: 0, 5: 0},
    "major-sixth": _TRIADS["major"] | {6: 0},
    "minor-sixth": _TRIADS["minor"] | {6: 0},
    "dominant": _SEVENTHS["dominant"],
    "major-seventh": _SEVENTHS["major"],
    "minor-seventh": _SEVENTHS["minor"],
    "major-minor": _TRIADS["minor"] | {7: 1},
    "diminished-seventh": _TRIADS["diminished"] | {7: -1},
    "half-diminished": _TRIADS["diminished"] | {7: 0},
    "augmented-seventh": _TRIADS["augmented"] | {7: 0},
    **{f"{name}-{_ORDINALS[top]}": tones | _STACKS[top] for name, tones in _SEVENTHS.items() for top in _STACKS},
}


@dataclass(frozen=True, slots=True)
class ChordNote:
    """``letter`` is as printed, so it may be the German H."""

    letter: str
    alter: int = 0

    @property
    def step(self) -> str:
        return "B" if self.letter == "H" else self.letter


@dataclass(frozen=True, slots=True)
class Degree:
    """A tone in which a chord differs from its kind. An altered one counts from the kind's own."""

    value: int
    alter: int
    type: Literal["add", "alter", "subtract"]


@dataclass(frozen=True, slots=True)
class Harmony:
    """``suffix`` is what was printed between root and bass. N.C. has no root, and the kind "none"."""

    root: ChordNote | None
    kind: str
    suffix: str = ""
    degrees: tuple[Degree, ...] = ()
    bass: ChordNote | None = None


@dataclass
class _Tones:
    """Each degree with its alteration. ``stacked`` are those that the chord's number implies."""

    stacked: dict[int, int]
    changed: dict[int, int] = field(default_factory=dict)
    second: dict[int, int] = field(default_factory=dict)  # where a chord has both a flat and a sharp ninth
    omitted: set[int] = field(default_factory=set)

    def put(self, degree: int, alter: int) -> None:
        (self.second if self.changed.get(degree, alter) != alter else self.changed)[degree] = alter

    @property
    def sounding(self) -> dict[int, int]:
        return {degree: alter for degree, alter in (self.stacked | self.changed).items() if degree not in self.omitted}


@lru_cache(maxsize=4096)
def parse_chord(text: str) -> Harmony | None:
    """What a chord symbol means, or None if the text is not one.

    >>> chord = parse_chord("B♭7sus4/F")
    >>> chord.root, chord.kind, chord.degrees
    (ChordNote(letter='B', alter=-1), 'suspended-fourth', (Degree(value=7, alter=0, type='add'),))
    """
    text = without_brackets("".join(text.split()))
    if re.fullmatch(r"N\.?C\.?|n\.c\.|N/C", text):
        return Harmony(None, "none", NO_CHORD)
    symbol = _SYMBOL.fullmatch(text.translate(_SAME_SIGNS))
    if not symbol or not (tones := _tones_of(symbol["suffix"])):
        return None
    root = ChordNote(symbol["root"], _SIGNS[symbol["root_sign"]])
    bass = ChordNote(symbol["bass"].upper(), _SIGNS[symbol["bass_sign"]]) if symbol["bass"] else None
    kind = min(KINDS, key=lambda kind: _distance(kind, tones))
    return Harmony(root, kind, text[slice(*symbol.span("suffix"))], _degrees(kind, tones), bass)


def printed_chord(text: str) -> str:
    """With real sharps and flats.

    >>> printed_chord("(Bb7b9/F#)"), printed_chord("Bbsus")
    ('(B♭7♭9/F♯)', 'B♭sus')
    """
    return re.sub(r"(?<=[A-H])b+|b(?=\d)", lambda flats: "♭" * len(flats[0]), text).replace("#", "♯")


def without_brackets(text: str) -> str:
    """An optional chord stands in brackets, which may also span several chords.

    >>> [without_brackets(text) for text in ("(C7(b9))", "(Dm7", "G7)", "C7(b9)")]
    ['C7(b9)', 'Dm7', 'G7', 'C7(b9)']
    """
    text = text.removeprefix("(")
    return text.removesuffix(")") if text.count(")") > text.count("(") else text


def _tones_of(suffix: str) -> _Tones | None:
    head = _HEAD.match(suffix)
    assert head  # all its parts are optional
    tones, at = _head_tones(head), head.end()
    while at < len(suffix):
        modifier = _MODIFIER.match(suffix, at)
        if not modifier or modifier.end() == at or (modifier["word"] is not None and not _modify(tones, modifier)):
            return None
        is_bare_number = modifier["number"] and not modifier["word"] and not modifier["sign"] and not modifier["after"]
        if is_bare_number and suffix[at - 1 : at].isdigit() and int(modifier["number"]) < 9:  # "C77" is a misreading
            return None
        at = modifier.end()
    return None if suffix.endswith(("/", "(", ",")) else tones


def _head_tones(head: re.Match[str]) -> _Tones:
    """The triad, and what its number stacks on it."""
    triad = "minor" if head["minor"] else "diminished" if head["dim"] or head["half"] else "major"
    tones = _Tones(dict(_TRIADS["augmented" if head["aug"] else triad]))
    implies_seventh = head["half"] or head["major"] == "Δ" or (head["major"] and head["minor"])
    number = head["number"] or ("7" if implies_seventh else "")
    if number in ("7", "9", "11", "13"):
        tones.stacked |= {7: 1 if head["major"] else -1 if head["dim"] else 0} | _STACKS.get(int(number), {})
    elif number.startswith("6"):
        tones.stacked[6] = 0
        tones.changed |= {9: 0} if number.endswith("9") else {}
    elif number == "5" and head[0] == "5":
        del tones.stacked[3]
    elif number == "4" and head[0] == "4":
        tones.stacked = dict(KINDS["suspended-fourth"])
    elif number == "5" and head["minor"] == "-":  # in older sheets a minus lowers the figure after it
        tones.stacked[3] = 0
        tones.put(5, -1)
    elif number in ("2", "4"):
        tones.put(int(number), 0)
    return tones


def _modify(tones: _Tones, modifier: re.Match[str]) -> bool:
    """Apply one suspension, addition, omission or alteration. Gives whether it makes sense."""
    word, sign, number = modifier["word"].lower(), modifier["sign"] or "", int(modifier["number"] or 0)
    alter = _SIGNS.get(sign or modifier["after"] or "", 1)  # what is left is "maj", which raises a seventh
    if word == "sus":
        held = number if number in (2, 4) and not sign else 4
        tones.stacked = {degree: own for degree, own in tones.stacked.items() if degree != 3} | {held: 0}
        tones.changed |= {number: alter} if number and number != held else {}
    elif word in ("no", "omit"):
        tones.omitted.add(number)
        return number in tones.stacked
    elif word == "alt":
        tones.stacked.setdefault(7, 0)
        for degree, change in ((5, -1), (5, 1), (9, -1), (9, 1)):
            tones.put(degree, change)
        return not number
    elif word in ("aug", "+", "dim"):
        tones.stacked[5] = -1 if word == "dim" else 1
        tones.changed |= {number: alter} if number and number != 5 else {}
    elif sign not in _SIGNS and number >= 7:
        tones.stacked |= {7: 1} | _STACKS.get(number, {})
    elif number:
        tones.put(number, alter)
    return bool(number or word not in ("", "add")) and (sign in _SIGNS or number >= 7)


def _distance(kind: str, tones: _Tones) -> tuple[bool, int, int]:
    """The kind that sounds as printed is the best; then the one that is nearest to what the head of the symbol says.

    C7♭9 is thus a dominant with a flat ninth, and Cm7♭5 is half-diminished.
    """
    own, stacked = KINDS[kind], tones.stacked
    is_exact = own == tones.sounding and own.keys() == stacked.keys()
    lost = sum(stacked.get(degree) != alter for degree, alter in own.items())
    third = (own.get(3) != stacked.get(3)) + (own.get(7, stacked.get(7)) != stacked.get(7))
    return not is_exact, third, 2 * lost + len(stacked.keys() - own.keys())


def _degrees(kind: str, tones: _Tones) -> tuple[Degree, ...]:
    own, sounding = KINDS[kind], tones.sounding
    degrees = [Degree(degree, 0, "subtract") for degree in own if degree not in sounding]
    for degree, alter in sounding.items():
        if degree not in own:
            degrees.append(Degree(degree, alter, "add"))
        elif alter != own[degree]:
            degrees.append(Degree(degree, alter - own[degree], "alter"))
    degrees += [Degree(degree, alter, "add") for degree, alter in tones.second.items()]
    return tuple(sorted(degrees, key=lambda degree: degree.value))
