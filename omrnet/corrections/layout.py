"""The corrections that bear on decoding, as facts of the layout. The decoder never learns who said them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from omrnet.corrections.kinds import (
    BarId,
    Correction,
    OnBar,
    StatedBrace,
    StatedEnding,
    StatedJoin,
    StatedKey,
    StatedMeter,
    StatedPiece,
    StatedPitch,
    StatedRhythm,
    StatedSlashes,
    StatedTimes,
    StatedTrack,
    StatedTuning,
    StatedTuplet,
    SymbolId,
)
from omrnet.corrections.places import Located, locate
from omrnet.notation.duration import Tuplet
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import OUTLINE_MARGIN, System, SystemStaff, of_family
from omrnet.notation.vocabulary import Family

AT_THE_LINE: Spaces = 1.3  # from a removed bar line to one that is read there again


def corrected(systems: Sequence[System], corrections: Sequence[Correction]) -> tuple[System, ...]:
    """Of two on one matter, the later holds. Bars are joined first, since the others are said of the joined bar."""
    tuplets = {each.at: each.tuplet for each in corrections if isinstance(each, StatedTuplet)}
    systems = [system.with_lines(partial(_with_tuplets, tuplets)) if tuplets else system for system in systems]
    on_bars = (each for each in corrections if isinstance(each, OnBar))
    for each in sorted(on_bars, key=lambda each: not isinstance(each, StatedJoin)):
        if bar := locate(each.at, systems):
            systems = [_stating(each, bar) if system is bar.system else system for system in systems]
    return tuple(systems)


def _with_tuplets(tuplets: Mapping[SymbolId, Tuplet], line: SystemStaff) -> SystemStaff:
    stated = ((chord, tuplets.get(SymbolId.of(body))) for chord in line.chords for body in chord.bodies)
    return line.with_chords(
        {
            chord: replace(chord, stated_tuplet=own, settled=True, durations=chord.durations[:1])
            for chord, own in stated
            if own
        }
    )


def _stating(correction: OnBar, bar: Located) -> System:
    system, line, stack = bar
    x = (stack.left + stack.right) / 2

    def on_line(**facts: Any) -> System:
        return system.with_lines(lambda each: replace(each, **facts) if each is line else each)

    def on_bar(**facts: Any) -> System:
        return system.with_stacks({stack: replace(stack, **facts)})

    match correction:
        case StatedKey(_, fifths):
            return on_line(stated_keys=((x, fifths), *line.stated_keys))
        case StatedSlashes(_, repeat):
            return on_line(stated_slashes=((x, repeat), *line.stated_slashes))
        case StatedTuning(_, tuning):
            return on_line(stated_tuning=tuning)
        case StatedTrack(_, track):
            return on_line(stated_track=track)
        case StatedBrace(_, bracing):
            return on_line(stated_brace=bracing)
        case StatedMeter(_, meter):
            return on_bar(stated_meter=meter)
        case StatedRhythm(_, rhythm):
            return on_bar(kept_rhythm=rhythm)
        case StatedEnding(_, passes):
            return on_bar(stated_ending=passes)
        case StatedTimes(_, times):
            return on_bar(times=times)
        case StatedPiece(_, begins):
            return replace(system, stated_opening=begins)
        case StatedPitch(_, pitch):
            return replace(system, stated_pitch=pitch)
        case StatedJoin(at):
            return _joined(bar, at)
    return system


def _joined(bar: Located, at: BarId) -> System:
    """A bar line that a person has put there again stays."""
    system, line, _ = bar
    row = system.lines.index(line)
    for index, (first, second) in enumerate(pairwise(system.stacks)):
        top, bottom = (complex(*point) for point in first.outlines[row][2:4])
        space = abs(bottom - top) / (line.staff.bottom - line.staff.top + 2 * OUTLINE_MARGIN)
        is_there = abs((top + bottom) / 2 - complex(at.x, at.y)) < AT_THE_LINE * space
        strokes = (sign for sign in of_family(line.signs, Family.BARLINE) if abs(sign.x - first.right) < AT_THE_LINE)
        if is_there and not any(sign.mended for sign in strokes):
            outlines = tuple(
                (a[0], a[2], b[2], b[3], a[3], a[5]) for a, b in zip(first.outlines, second.outlines, strict=True)
            )
            both = replace(first, right=second.right, closing=second.closing, outlines=outlines, times=second.times)
            return replace(system, stacks=(*system.stacks[:index], both, *system.stacks[index + 2 :]))
    return system
