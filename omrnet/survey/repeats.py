"""Signs that stand in for notes: bar, two-bar and beat repeats, and slashes.

Each becomes a chord, so that it makes its bar and takes its time there. The decoder writes out what it repeats.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from omrnet.notation.duration import EIGHTH, HALF, QUARTER, Value
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import HeadShape
from omrnet.notation.layout import Chord, Line, Option, Sign, of_family
from omrnet.notation.score import Repeat
from omrnet.notation.vocabulary import Family

ON_BARLINE: Spaces = 1.5  # a two-bar sign this near a bar line stands across it
MAX_OFF_STAFF: Spaces = 1.0  # to the middle of a repeat sign
SURE_REPEAT = 0.4
# A slash lasts a beat, whatever the meter makes that. Equal beats cost less than unequal ones of the same sum.
BEATS = (Option(Value(QUARTER)), Option(Value(QUARTER, 1), 0.1), Option(Value(HALF), 0.3), Option(Value(EIGHTH), 0.4))
_LOOKALIKES = (Family.CLEF, Family.HEAD, Family.STEM, Family.REST, Family.DOT, Family.ACCIDENTAL, Family.REPEAT)


def without_lookalikes(signs: Sequence[Sign]) -> list[Sign]:
    """A repeat sign's stroke and dots may also be seen as a bass clef, a slash or a dot. The surer reading stays."""
    signs = [sign for sign in signs if sign.family is not Family.REPEAT or sign.confidence >= SURE_REPEAT]
    repeats = of_family(signs, Family.REPEAT)

    def outdone(sign: Sign) -> bool:
        rivals = (s for s in signs if s.family in _LOOKALIKES) if sign.family is Family.REPEAT else repeats
        return any(
            rival.confidence > sign.confidence and rival.family is not Family.DOT and rival.box.holds(sign.x, sign.y)
            for rival in rivals
        )

    return [sign for sign in signs if sign.family not in _LOOKALIKES or not outdone(sign)]


def add_repeats(line: Line) -> None:
    """Give a line a chord for each bar or beat that its repeat signs fill, and each slash the length of a beat."""
    signs = [sign for sign in of_family(line.signs, Family.REPEAT) if line.staff.distance_to(sign.y) <= MAX_OFF_STAFF]
    line.chords += [chord for sign in signs for chord in _chords_of(sign, line)]
    line.chords.sort(key=lambda chord: chord.x)
    for chord in line.chords:
        if chord.marks_beat:
            chord.options = [*BEATS, *(option for option in chord.options if option.value is None)]
        for head in chord.heads:
            if head.kind.shape is HeadShape.SLASH and abs(head.step) <= 1:  # it has no pitch to be unclear
                head.step, head.unclear = 0, False


def _chords_of(sign: Sign, line: Line) -> Iterator[Chord]:
    """Some engravers set the sign for bars after a figure, too, and then it repeats that."""
    barlines = [barline.x for barline in of_family(line.signs, Family.BARLINE)]
    start = max((x for x in barlines if x < sign.x + ON_BARLINE), default=line.staff.left)
    follows_notes = any(chord.heads and start < chord.x < sign.box.left for chord in line.chords)
    if sign.name == "repeatBeatDouble" or follows_notes:
        repeat, xs = Repeat.BEAT, [sign.x]
    elif sign.name == "repeat2Bars":
        repeat, xs = Repeat.TWO_BARS, [sign.x - ON_BARLINE, sign.x + ON_BARLINE]
    else:
        repeat, xs = Repeat.BAR, [sign.x]
    return (Chord(line.staff, x, rest=sign, repeat=repeat, options=[BEATS[0]]) for x in xs)
