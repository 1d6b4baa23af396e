"""Doubts about a bar's time: its sum, and whatever the search had to assume."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

from omrnet.decode.confidence.findings import Finding
from omrnet.decode.rhythm.model import Timed
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.decode.rhythm.voices import BROKEN_BEAM, VOICE_GAP
from omrnet.notation.calibration import Cause
from omrnet.notation.duration import Meter
from omrnet.notation.evidence import Cost

BROKEN: Cost = BROKEN_BEAM / 2  # a voice costs so much only for a hole in its staff or in its beam
MOST_STRAIN: Cost = 5.0  # more tells no more
PLAIN_CHANGE: Cost = 2.0  # a value that cost so much to change was plainly printed otherwise


def beats_in_words(length: Fraction, meter: Meter) -> str:
    """
    >>> beats_in_words(Fraction(7, 2), Meter(4, 4))
    '3 1/2 beats in 4/4'
    """
    whole, rest = divmod(length * meter.unit / 4, 1)
    number = " ".join(str(part) for part in (whole, rest) if part) or "0"
    return f"{number} {'beat' if 0 < whole + rest <= 1 else 'beats'} in {meter}"


def rhythm_findings(bar: TimedBar, line: int, rightly_short: bool) -> Iterator[Finding]:
    everything, parts = bar.rhythm.timed, bar.place.parts
    own = [timed for timed in everything if timed.line == line]
    full = bar.length if rightly_short else bar.meter.length
    if not any(parts[timed.line] == parts[line] for timed in everything):
        yield Finding(Cause.EMPTY, "no notes or rests were found", certain=True)
    elif (end := _wrong_end(bar, line, full)) is not None:
        yield Finding(Cause.WRONG_SUM, beats_in_words(end, bar.meter), certain=True)
    elif own and any(
        _wrong_end(bar, other, full) is not None for other, part in enumerate(parts) if part == parts[line]
    ):
        yield Finding(Cause.WRONG_SUM_BESIDE, "the other staff does not add up")
    if any(timed.chord.untimed and timed.duration and timed.duration.cost for timed in own):
        yield Finding(Cause.SPACED, "the rhythm was estimated from the spacing", certain=True)
    yield from filter(None, map(_value_finding, own))
    for body in (item.chord.bodies[0] for item in bar.rhythm.dropped if item.line == line):
        yield Finding(Cause.DROPPED, "a faint note or rest was left out", body.confidence, body)
    yield from _voice_findings(bar, line, own)
    yield from _strain_findings(bar, line)


def _strain_findings(bar: TimedBar, line: int) -> Iterator[Finding]:
    """A second voice, or a stem that turns, costs the search a little too, but foretells no error."""
    strains = [strain for strain in bar.rhythm.strains if strain.line == line]
    if bar.place.system.profile.staves_line_up and (askew := sum(strain.askew for strain in strains)):
        yield Finding(Cause.STRAIN, "the voices do not line up", min(askew, MOST_STRAIN))
    if timing := sum(strain.timing for strain in strains):
        yield Finding(Cause.ODD_RHYTHM, "the rhythm is unusual", min(timing, MOST_STRAIN))
    if any(VOICE_GAP <= strain.voicing < BROKEN for strain in strains):
        yield Finding(Cause.ODD_VOICE, "a voice enters with no rest, or crosses another")
    if any(strain.voicing >= BROKEN for strain in strains):
        yield Finding(Cause.BROKEN_VOICE, "a voice breaks off")


def _wrong_end(bar: TimedBar, line: int, full: Fraction) -> Fraction | None:
    """Where the voices of a line end, unless that is where they should."""
    own = [timed for timed in bar.rhythm.timed if timed.line == line]
    voices = {timed.voice for timed in own if timed.duration}
    end = max((t.onset + t.length for t in bar.rhythm.timed if t.voice in voices), default=full)
    resting = any(timed.duration is None for timed in own)
    return None if end == full or (resting and end < full) else end


def _value_finding(timed: Timed) -> Finding | None:
    chord, duration = timed.chord, timed.duration
    if duration is None or duration.value is None or chord.marks_beat or chord.untimed:
        return None
    printed = chord.durations[0]
    if duration.value == printed.value or any(head.shared for head in chord.heads):
        return None
    kind = "rest" if chord.rest else "note"
    words = f"a {kind} that looks like {printed.value or 'dirt'} was read as {duration.value}, to fit"
    amount = min(1, duration.cost / PLAIN_CHANGE)
    return Finding(Cause.REFITTED, words, amount, chord.bodies[0], certain=duration.cost >= PLAIN_CHANGE)


def _voice_findings(bar: TimedBar, line: int, own: Sequence[Timed]) -> Iterator[Finding]:
    """Where a voice crosses or a hand has no notes, the paper does not say which hand plays what."""
    parts, everything = bar.place.parts, bar.rhythm.timed
    staff = bar.place.system.lines[line].staff
    voices = {timed.voice for timed in own}
    crossing = any(timed.voice in voices and timed.line != line for timed in everything)
    if crossing or any(len(staves := {h.staff for h in t.chord.heads}) > 1 and staff in staves for t in everything):
        yield Finding(Cause.CROSSING, "a voice crosses between the staves")
    hands = [other for other, part in enumerate(parts) if part == parts[line]]
    is_blank = [not any(timed.line == other for timed in everything) for other in hands]
    if len(hands) > 1 and not crossing and not all(is_blank) and (any(is_blank) or _has_a_hole(own, bar.length)):
        yield Finding(Cause.SILENT_STAFF, "a staff is silent with no rest")
    tuplets = {timed.tuplet: timed for timed in reversed(own) if timed.tuplet and not timed.chord.stated_tuplet}
    is_borne_out = bar.place.scales or any(tuplet.printed for tuplet in tuplets)  # by a row of them
    if tuplets and not is_borne_out:
        first = next(iter(tuplets.values())).chord.bodies[0]
        yield Finding(Cause.UNMARKED_TUPLET, "a tuplet with no number was assumed", 1 / len(tuplets) ** 2, first)


def _has_a_hole(own: Sequence[Timed], length: Fraction) -> bool:
    spans = sorted((timed.onset, timed.onset + timed.length if timed.duration else length) for timed in own)
    ends = accumulate((end for _, end in spans), max, initial=Fraction(0))
    return any(start > end for start, end in zip([*(start for start, _ in spans), length], ends, strict=True))
