"""How far to trust each bar of each staff, and why, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import exp

from omrnet.decode.form import completes
from omrnet.decode.rhythm import Timed
from omrnet.decode.timing import TimedBar
from omrnet.notation.duration import HALF, Meter
from omrnet.notation.layout import Cost, Sign, of_family
from omrnet.notation.vocabulary import Family

UNSURE = 0.85  # a symbol or a bar below this confidence is pointed out
STRAIN_SCALE: Cost = 10.0  # the cost of a rhythm that takes a bar's confidence down to 1/e
EACH_DOUBT = 0.6  # the share of its confidence that a bar keeps for each doubt


def beats_in_words(length: Fraction, meter: Meter) -> str:
    """
    >>> beats_in_words(Fraction(7, 2), Meter(4, 4))
    '3 1/2 beats in 4/4'
    """
    whole, rest = divmod(length * meter.unit / 4, 1)
    number = " ".join(str(part) for part in (whole, rest) if part) or "0"
    return f"{number} {'beat' if 0 < whole + rest <= 1 else 'beats'} in {meter}"


def is_rightly_short(bars: Sequence[TimedBar], index: int) -> bool:
    """A pickup, the bar that makes up for one, or half of a bar that is cut in two."""
    bar = bars[index]
    if not bar.may_be_short or bar.length >= bar.meter.length:
        return False
    before, after = bars[max(0, index - 1) : index], bars[index + 1 : index + 2]
    if any(completes(other, bar) for other in before) or any(completes(bar, other) for other in after):
        return True
    closing = bar.place.cell.closing
    if closing and closing.ends_section and not (index == 0 or bar.place.opens_piece):
        return any(other.may_be_short and other.length + bar.length == bar.meter.length for other in bars[:index])
    opens = index == 0 or bar.meter_printed or bool((edge := bars[index - 1].place.cell.closing) and edge.ends_section)
    return opens and any(other.length == other.meter.length for other in after)


def judge(bar: TimedBar, line: int, rightly_short: bool, used: set[Sign]) -> tuple[float, tuple[str, ...]]:
    """The confidence and the doubts of one staff's bar. ``used`` holds the signs that found a place."""
    own = [timed for timed in bar.rhythm.timed if timed.line == line]
    signs = [sign for timed in own for sign in timed.chord.signs]
    signs += [head.accidental for timed in own for head in timed.chord.heads if head.accidental]
    in_bar = [sign for sign in bar.place.system.lines[line].signs if bar.place.cell.holds(sign.x)]
    signs += of_family(in_bar, Family.CLEF)
    weakest = min(signs, key=lambda sign: sign.confidence, default=None)
    strain = bar.rhythm.strains.get(line, 0)

    doubts = _sum_doubts(bar, line, own, bar.length if rightly_short else bar.meter.length)
    doubts += [doubt for timed in own if (doubt := _note_doubt(timed))]
    if any(item.line == line for item in bar.rhythm.dropped):
        doubts.append("a faint note or rest was left out")
    if any(
        sign not in used and sign.confidence >= UNSURE and _near_staff(bar, line, sign)
        for sign in of_family(in_bar, Family.ACCIDENTAL)
    ):
        doubts.append("an accidental has no note")
    unclear = (f"an unclear {sign.family}" for sign in signs if sign.confidence < UNSURE)
    doubts = doubts or [*_voice_doubts(bar, line, own), *unclear]
    clarity, ease = weakest.confidence if weakest else 1, exp(-strain / STRAIN_SCALE)
    if clarity * ease < UNSURE and not doubts:
        doubts.append(f"an unclear {weakest.family}" if weakest and clarity < ease else "the voices do not line up")
    reasons = tuple(dict.fromkeys(doubts))
    confidence = clarity * ease * EACH_DOUBT ** len(reasons)
    return round(confidence, 3), reasons


def _near_staff(bar: TimedBar, line: int, sign: Sign) -> bool:
    """Further out, an accidental belongs to an ornament or a chord symbol."""
    return bar.place.system.lines[line].staff.distance_to(sign.y) < 1


def _sum_doubts(bar: TimedBar, line: int, own: Sequence[Timed], full: Fraction) -> list[str]:
    parts = bar.place.parts
    if not any(parts[timed.line] == parts[line] for timed in bar.rhythm.timed):
        return ["no notes or rests were found"]
    voices = {timed.voice for timed in own if timed.option}
    end = max((t.onset + t.length for t in bar.rhythm.timed if t.voice in voices), default=full)
    resting = any(timed.option is None for timed in own)
    return [] if end == full or (resting and end < full) else [beats_in_words(end, bar.meter)]


def _voice_doubts(bar: TimedBar, line: int, own: Sequence[Timed]) -> Iterator[str]:
    """Where a voice crosses or a hand has no notes, the paper does not say which hand plays what."""
    parts, everything = bar.place.parts, bar.rhythm.timed
    staff = bar.place.system.lines[line].staff
    voices = {timed.voice for timed in own}
    crossing = any(timed.voice in voices and timed.line != line for timed in everything)
    if crossing or any(len(staves := {h.staff for h in t.chord.heads}) > 1 and staff in staves for t in everything):
        yield "a voice crosses between the staves"
    for other in (other for other, part in enumerate(parts) if part == parts[line] and parts.count(part) > 1):
        spans = sorted((t.onset, t.onset + t.length if t.option else bar.length) for t in everything if t.line == other)
        ends = list(accumulate((end for _, end in spans), max, initial=Fraction(0)))
        if (
            not crossing
            and any(start > end for start, end in zip([*(s for s, _ in spans), bar.length], ends, strict=True))
            and (other == line or not spans)
        ):
            yield "a staff is silent with no rest"
    if len({timed.tuplet for timed in own if timed.tuplet and not timed.tuplet.printed}) == 1 and not any(
        t.tuplet and t.tuplet.printed for t in own
    ):
        yield "a tuplet with no number was assumed"


def _note_doubt(timed: Timed) -> str | None:
    chord, option = timed.chord, timed.option
    if option is None or option.value is None or chord.marks_beat:
        return None
    if chord.untimed:
        return "the rhythm was estimated from the spacing" if option.cost else None
    printed = chord.options[0]
    if option.value != printed.value and not any(head.shared for head in chord.heads):
        kind = "rest" if chord.rest else "note"
        return f"a {kind} that looks like {printed.value or 'dirt'} was read as {option.value}, to fit"
    if any(head.unclear for head in chord.heads):
        return "a note stands between a line and a space"
    if chord.heads and chord.direction is None and option.value.flags >= HALF:
        return "a note has no stem"
    return None
