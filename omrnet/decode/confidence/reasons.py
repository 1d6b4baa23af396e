"""Why a bar was read otherwise than the detector saw it."""

from __future__ import annotations

from collections.abc import Iterator

from omrnet.decode.rhythm.model import Timed
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.evidence import DurationCandidate, Evidence, Source, ranked


def reasons_in(bar: TimedBar, number: int) -> tuple[str, ...]:
    """Those of one line of the bar's system."""
    own = (reason for reason in bar.place.system.lines[number].reasons if bar.place.takes(reason.x))
    found = [f"{each.change}: {each.source.words}" if each.change else each.source.words for each in own]
    for timed in (timed for timed in bar.rhythm.timed if timed.line == number):
        found += [f"beat {float(timed.onset * bar.meter.unit / 4 + 1):.3g}: {each}" for each in _of_chord(timed)]
    return tuple(dict.fromkeys(found))


def _of_chord(timed: Timed) -> Iterator[str]:
    chord = timed.chord
    yield from (head.moved_by.words for head in chord.heads if head.moved_by)
    heard: list[Evidence] = []
    for each in chord.evidence:
        if not (each.offers or each.against):  # it measured what the offers are made from
            yield each.source.words
        elif each.source is not Source.DETECTOR and (change := _change(ranked(heard)[0], ranked([*heard, each])[0])):
            yield f"{change}: {each.source.words}"
        heard.append(each)
    if timed.duration and not chord.untimed and (change := _change(chord.durations[0], timed.duration)):
        yield f"{change}: the bar's rhythm fits better so"


def _change(old: DurationCandidate, new: DurationCandidate) -> str | None:
    if (old.value, old.grace) == (new.value, new.grace):
        return None
    return " was read as ".join(f"{'grace ' if each.grace else ''}{each.value or 'dirt'}" for each in (old, new))
