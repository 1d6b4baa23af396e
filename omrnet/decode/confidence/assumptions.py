"""Doubts about what governs many bars: a clef, a key, a meter, an octave line, a staff's part.

Each weighs on all the bars that it governs within its line, and what was assumed outright is told where it starts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from omrnet.decode.confidence.findings import Finding
from omrnet.decode.confidence.symbols import unclear
from omrnet.decode.parts.ensemble import Ensemble
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.decode.signatures.clefs import Clefs, clef_signs
from omrnet.decode.signatures.key_signatures import MISSING, signature_in
from omrnet.decode.signatures.keys import KEYS
from omrnet.notation.calibration import Cause
from omrnet.notation.layout import SystemStaff

PITCHED_LINES = 5
Spot = tuple[int, int]  # a bar of the piece, and a line of its system
_Stretch = tuple[SystemStaff, list[Spot]]


def assumption_findings(
    bars: Sequence[TimedBar], ensemble: Ensemble, clefs: dict[SystemStaff, Clefs], keys: Sequence[Sequence[int]]
) -> dict[Spot, list[Finding]]:
    tracks: dict[int, dict[SystemStaff, list[Spot]]] = defaultdict(lambda: defaultdict(list))
    found: dict[Spot, list[Finding]] = defaultdict(list)
    for index, bar in enumerate(bars):
        for number, (line, row) in enumerate(zip(bar.place.system.lines, bar.place.rows, strict=True)):
            tracks[row][line].append((index, number))
            found[index, number] += _of_one_bar(bar, number, ensemble)
    for row, lines in tracks.items():
        stretches = list(lines.items())
        for spot, finding in (*_clefs(bars, stretches, clefs), *_keys(bars, stretches, clefs, keys[row])):
            found[spot].append(finding)
    return found


def _of_one_bar(bar: TimedBar, number: int, ensemble: Ensemble) -> Iterator[Finding]:
    place = bar.place
    line, opens_line = place.system.lines[number], place.stack is place.system.stacks[0]
    if (place.number, number) in ensemble.guessed and line.stated_track is None:
        yield Finding(Cause.PART_GUESSED, "the part that this staff belongs to was guessed", certain=opens_line)
    if bar.overrules_meter and number == 0:
        yield Finding(Cause.METER_OVERRULED, f"{bar.meter} was assumed from here on", certain=True)
    for span in line.octave_lines:
        if span.left < place.stack.right and place.stack.left < span.right:
            cause = Cause.OCTAVE_GUESSED if span.guessed else Cause.OCTAVE_LINE
            yield Finding(cause, "an octave line is unclear", certain=span.guessed and place.stack.holds(span.left))


def _opens_with_clef(line: SystemStaff) -> bool:
    signs = clef_signs(line, drums=True)
    return bool(signs) and signs[0].x < line.start


def _opens_with_another_clef(line: SystemStaff, clefs: Clefs) -> bool:
    """A sign that was not believed is not among the line's clefs."""
    return _opens_with_clef(line) and bool(clefs.printed) and clefs.printed[0][1] != clefs.inherited


def _clefs(
    bars: Sequence[TimedBar], stretches: Sequence[_Stretch], clefs: dict[SystemStaff, Clefs]
) -> Iterator[tuple[Spot, Finding]]:
    stretches = [stretch for stretch in stretches if _needs_a_clef(stretch[0])]
    are_restated = 2 * sum(_opens_with_clef(line) for line, _ in stretches) > len(stretches)
    for order, (line, spots) in enumerate(stretches):
        for spot in spots:
            stack = bars[spot[0]].place.stack
            before = [sign for sign in clef_signs(line, drums=True) if sign.x < stack.right]
            governing = [sign for sign in before if sign.x >= stack.left] + [s for s in before if s.x < stack.left][-1:]
            for sign in governing:
                chance = sum(chance for name, chance in sign.odds.items() if name[:2] == sign.name[:2])
                yield spot, unclear(sign, chance, line.profile.sure)
            if not before and (are_restated or order == 0):
                is_start = order == 0 and spot == spots[0]
                yield spot, Finding(Cause.NO_CLEF, "no clef was found, so one was assumed", certain=is_start)
    for (line, spots), (following, later) in pairwise(stretches):
        runs_on = later[0][0] == spots[-1][0] + 1 and not bars[later[0][0]].place.opens_piece
        if runs_on and _opens_with_another_clef(following, clefs[following]):
            since = max((x for x, _ in clefs[line].printed), default=0)
            suspects = [spot for spot in spots if bars[spot[0]].place.stack.right > since]
            for place, spot in enumerate(suspects, 1):  # the further on, the likelier that the change lies behind
                words = "the next line has another clef, so a change may have been missed"
                yield spot, Finding(Cause.CLEF_BREAK, words, place / len(suspects))


def _needs_a_clef(line: SystemStaff) -> bool:
    return line.staff.lines == PITCHED_LINES and not any(head.fret for chord in line.chords for head in chord.heads)


def _shares_a_brace(bar: TimedBar, line: SystemStaff) -> bool:
    """A piano score prints its key on every line; a lead sheet may not."""
    return any(bar.place.system.lines.index(line) in brace for brace in bar.place.system.braces)


def _keys(
    bars: Sequence[TimedBar], stretches: Sequence[_Stretch], clefs: dict[SystemStaff, Clefs], keys: Sequence[int]
) -> Iterator[tuple[Spot, Finding]]:
    for line, spots in stretches:
        first = spots[0][0]
        signature = signature_in(line, bars[first].place.stack, clefs[line])
        is_expected = bool(signature.signs) or _shares_a_brace(bars[first], line)
        is_outvoted = is_expected and signature.cost(keys[first]) >= min(map(signature.cost, KEYS)) + MISSING
        is_unannounced = False
        for spot in spots if not line.stated_keys else ():
            index = spot[0]
            if changes := index > 0 and keys[index] != keys[index - 1]:
                bar, closing = bars[index], bars[index - 1].place.stack.closing
                is_announced = bar.meter_printed or bar.place.opens_piece or bool(closing and closing.ends_section)
                is_spelled = (
                    keys[index] != 0 and signature_in(line, bar.place.stack, clefs[line]).cost(keys[index]) < MISSING
                )
                is_unannounced, is_outvoted = not (is_announced or is_spelled), is_outvoted and index == first
            if is_unannounced:
                yield spot, Finding(Cause.KEY_UNANNOUNCED, "a change of key is unclear", certain=changes)
            elif is_outvoted:
                yield spot, Finding(Cause.KEY_OUTVOTED, "the key signature is unclear, so the key was assumed")
