"""The score in words, bar by bar."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from omrnet.notation.pitch import ALTO, BASS, PERCUSSION, TAB, TREBLE, Clef, ClefSign
from omrnet.notation.score import Bar, Barline, Event, Measure, Part
from omrnet.result import Result

_CLEFS = {TREBLE: "treble", BASS: "bass", ALTO: "alto", Clef(ClefSign.C, 4): "tenor", Clef(ClefSign.C, 1): "soprano"}
_CLEFS |= {PERCUSSION: "percussion", TAB: "tablature"}


def to_report(result: Result) -> bytes:
    score = result.score
    doubtful = ", ".join(str(bar.number) for bar in score.doubtful_bars) or "none"
    lines = [f"Bars: {len(score.bars)}. Confidence: {result.confidence:.0%}. Doubtful bars: {doubtful}."]
    if unsure := [str(bar.number) for index, bar in enumerate(score.bars) if score.queries(index)]:
        lines.append(f"Bars with unsure words or marks: {', '.join(unsure)}.")
    lines += [f"Warning: {warning}" for warning in result.warnings] + [f"Error: {error}" for error in result.errors]
    for index, bar in enumerate(score.bars):
        new_meter = index == 0 or bar.meter != score.bars[index - 1].meter
        lines += ["", f"Bar {bar.number} (page {bar.page}){''.join(f', {words}' for words in _form(bar, new_meter))}"]
        staves = [(part, staff) for part in score.parts for staff in range(part.staves)]
        for number, (part, staff) in enumerate(staves, 1):
            lines += _staff(part, index, staff, number, bar)
        if queries := score.queries(index):
            lines.append(f"  UNSURE: {'; '.join(queries)}")
    return "\n".join([*lines, ""]).encode(errors="replace")


def _form(bar: Bar, new_meter: bool) -> Iterator[str]:
    facts = {
        f"a new piece{f' ({bar.heading.title})' if bar.heading and bar.heading.title else ''}": bar.heading,
        "with no meter": bar.unmetered,
        f"in {bar.meter}": new_meter and not bar.unmetered,
        "start of a repeat": bar.repeat_start,
        f"ending {' and '.join(map(str, bar.passes))}": bar.ending,
        f"first of {bar.multi_rest} bars of rest": bar.multi_rest,
        "end of a repeat": bar.repeat_end,
        f"played {bar.times} times": bar.times,
        f"{bar.barline.name.lower()} bar line": bar.barline is not Barline.SINGLE and not bar.repeat_end,
    }
    yield from (words for words, holds in facts.items() if holds)
    yield from (jump.replace("-", " ") for jump in bar.jumps)


def _staff(part: Part, index: int, staff: int, number: int, bar: Bar) -> Iterator[str]:
    measure = part.measures[index]
    facts = [_clef(change.clef) for change in measure.clefs if change.staff == staff]
    if tuning := part.setup(staff).tuning:
        facts += [f"tuned {tuning}"] * (index == 0)
    elif index == 0 or measure.key != part.measures[index - 1].key:
        facts.append(_key(measure.key))
    yield f"  Staff {number}: {'; '.join([*facts, _verdict(measure, staff, bar)])}"
    own = (event for event in measure.events if event.staff == staff)
    for voice, (_, events) in enumerate(groupby(own, key=lambda event: event.voice), 1):
        yield f"    Voice {voice}: {', '.join(map(_event, events))}"
    yield from (f"    Why: {reason}" for check in measure.checks if check.staff == staff for reason in check.reasons)


def _verdict(measure: Measure, staff: int, bar: Bar) -> str:
    check = next((check for check in measure.checks if check.staff == staff), None)
    if check is None:
        return "silent"
    fine = "adds up" if bar.length == bar.meter.length else "a pickup or a part of a bar"
    return f"{'DOUBTFUL: ' + '; '.join(check.doubts) if check.doubts else fine} (confidence {check.confidence:.0%})"


def _clef(clef: Clef) -> str:
    name = _CLEFS.get(Clef(clef.sign, clef.line))
    words = f"{name} clef" if name else f"{clef.sign} clef on line {clef.line}"
    return words + {0: "", 1: ", an octave up", -1: ", an octave down"}[clef.octave]


def _key(fifths: int) -> str:
    if not fifths:
        return "no sharps or flats"
    return f"key of {abs(fifths)} {'sharp' if fifths > 0 else 'flat'}{'s' * (abs(fifths) > 1)}"


def _event(event: Event) -> str:
    if event.value is None:
        return "whole-bar rest"
    value = ("", "dotted ", "double-dotted ", "triple-dotted ")[event.value.dots] + event.value.name
    words = f"{'+'.join(note.label for note in event.notes)} {value}" if event.notes else f"{value} rest"
    extras = ["grace"] * bool(event.grace) + ["tied on"] * any(note.tie_start for note in event.notes)
    extras += ["cue"] * event.cue + ["repeated"] * bool(event.repeat)
    extras += [f"{event.tuplet.actual}:{event.tuplet.normal}"] if event.tuplet else []
    return words + "".join(f" ({extra})" for extra in extras + ["tremolo"] * bool(event.tremolo))
