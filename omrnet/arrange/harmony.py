"""Chord symbols and figured bass in another key."""

from __future__ import annotations

import re

from omrnet.arrange.intervals import Interval
from omrnet.notation.harmony import ChordNote, parse_chord, without_brackets
from omrnet.notation.pitch import LETTERS, Pitch, key_alteration
from omrnet.notation.score import DirectionKind, Part
from omrnet.notation.text import FIGURE

MIDDLE_C = 28
_SIGNS = {-1: "♭", 0: "♮", 1: "♯"}
_ALTERS = {sign: alter for alter, sign in _SIGNS.items()}


def is_german(part: Part) -> bool:
    """Whether its chords call B natural H."""
    texts = {each.text for measure in part.measures for each in measure.directions if each.kind is DirectionKind.CHORD}
    chords = filter(None, map(parse_chord, texts))
    return any(note and note.letter == "H" for chord in chords for note in (chord.root, chord.bass))


def transposed_chord(text: str, interval: Interval, german: bool = False) -> str:
    """All but the root and the bass stays as it was printed.

    >>> transposed_chord("(Em7b5/Bb)", Interval(1, 2)), transposed_chord("F#b9", Interval(1, 1))
    ('(F♯m7b5/C)', 'G(b9)')
    """
    chord = parse_chord(text)
    if not chord or not chord.root:
        return text
    before, _, after = (bare := "".join(text.split())).partition(without_brackets(bare))
    # Next to the root, a sign would be taken for the root's own.
    suffix = f"({chord.suffix})" if chord.suffix.startswith(("b", "#", "♭", "♯")) else chord.suffix
    bass = f"/{_name(chord.bass, interval, german)}" if chord.bass else ""
    return before + _name(chord.root, interval, german) + suffix + bass + after


def _name(note: ChordNote, interval: Interval, german: bool) -> str:
    """Nobody writes a chord on a double sharp."""
    pitch = interval.above(Pitch(MIDDLE_C + LETTERS.index(note.step), note.alter), most_signs=1)
    if pitch.alter:
        return pitch.letter + _SIGNS[pitch.alter]
    return "H" if german and pitch.letter == "B" else pitch.letter


def transposed_figures(text: str, bass: Pitch, key: int, interval: Interval) -> str:
    """A figure's sign is that of the note that it stands for, so a raised third may turn from a sharp to a natural."""

    def moved(figure: str) -> str:
        parts = re.fullmatch(FIGURE, figure)
        if not parts or not (sign := parts[1] or parts[3]):
            return figure
        degree = bass.degree + int(parts[2] or 3) - 1
        in_key, alter = key_alteration(key, degree), _ALTERS[sign]
        if alter and alter == -in_key:  # older prints cancel a flat by a sharp, and a sharp by a flat
            alter = 0
        return figure.replace(sign, _SIGNS[max(-1, min(1, interval.above(Pitch(degree, alter)).alter))])

    return " ".join(map(moved, text.split()))
