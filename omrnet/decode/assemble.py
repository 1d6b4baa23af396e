"""From the systems of a piece, in order, to its score."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.clefs import read_clefs
from omrnet.decode.doubts import is_rightly_short, judge
from omrnet.decode.form import completes, read_form
from omrnet.decode.keys import read_keys
from omrnet.decode.measures import PartWriter
from omrnet.decode.meters import multi_rest_count
from omrnet.decode.part_names import named, part_names
from omrnet.decode.parts import aside_warnings, find_ensemble
from omrnet.decode.pitches import PitchReader
from omrnet.decode.repeats import RepeatWriter, end_of
from omrnet.decode.slurs import read_slurs
from omrnet.decode.timing import time_bars
from omrnet.decode.transpositions import check_transpositions
from omrnet.decode.words import with_words, word_warnings
from omrnet.notation.layout import System
from omrnet.notation.score import Bar, Barline, Check, Jump, Measure, Part, Score


def assemble(systems: Sequence[System]) -> tuple[Score, list[str]]:
    """The score, and warnings about what had to be assumed. There must be at least one system."""
    ensemble = find_ensemble(systems)
    clefs, clef_warnings = read_clefs(systems, ensemble)
    keys, key_signs = read_keys(systems, ensemble, clefs)
    timed, meter_warnings = time_bars(systems, ensemble)
    placed = key_signs | {
        h.accidental for s in systems for line in s.lines for c in line.chords for h in c.heads if h.accidental
    }

    pitches = PitchReader(clefs, key_signs)
    tones = [pitches.read(bar, [track[index] for track in keys]) for index, bar in enumerate(timed)]
    slurs = read_slurs(timed, (tone for bar in tones for chord in bar.values() for tone in chord))
    writers = [PartWriter.of(part, ensemble.tracks, clefs, slurs) for part in range(ensemble.tracks[-1].part + 1)]
    repeaters = [RepeatWriter(writer.staves) for writer in writers]
    bars: list[Bar] = []
    rows: list[list[Measure]] = []
    for index, (bar, form) in enumerate(zip(timed, read_form(timed), strict=True)):
        place, short = bar.place, is_rightly_short(timed, index)
        checks = {
            line: Check(ensemble.tracks[row].staff, *judge(bar, line, short, placed), place.cell.outlines[line])
            for line, row in enumerate(place.rows)
        }
        measures = [w.write(bar, tones[index], keys[min(w.staves)][index], checks) for w in writers]
        measures = [repeater.write_out(bar, each) for repeater, each in zip(repeaters, measures, strict=True)]
        counts = not (completes(timed[index - 1], bar) if index else short)
        form = replace(
            form, number=(bars[-1].number if bars else 0) + counts, length=max(bar.length, *map(end_of, measures))
        )
        unfolded = _unfold(form, multi_rest_count(place.system.lines, place.cell))
        bars += unfolded
        rows += [measures] + [[replace(m, clefs=(), directions=(), checks=()) for m in measures]] * (len(unfolded) - 1)

    parts = (
        Part(measures, len(writer.staves), bracket=ensemble.tracks[min(writer.staves)].bracket)
        for writer, measures in zip(writers, zip(*rows, strict=True), strict=True)
    )
    names = part_names(systems, ensemble)
    named_parts = tuple(named(part, names.get(number, "")) for number, part in enumerate(parts))
    checked_parts, name_warnings = check_transpositions(named_parts)
    score = Score(tuple(bars), checked_parts, systems[0].title, systems[0].composer)
    warnings = clef_warnings + meter_warnings + name_warnings + aside_warnings(systems) + word_warnings(systems)
    return with_words(score, systems), warnings


def _unfold(bar: Bar, count: int) -> list[Bar]:
    """A multi-bar rest as its separate bars: what opens it stays on the first, what closes it on the last."""
    if count < 2:
        return [bar]
    inner = replace(bar, meter_printed=False, barline=Barline.SINGLE, repeat_start=False, repeat_end=False, jumps=())
    landings = tuple(jump for jump in bar.jumps if jump in (Jump.SEGNO, Jump.CODA))
    leaps = tuple(jump for jump in bar.jumps if jump not in landings)
    first = replace(bar, barline=Barline.SINGLE, repeat_end=False, jumps=landings, multi_rest=count)
    last = replace(inner, barline=bar.barline, repeat_end=bar.repeat_end, jumps=leaps)
    return [replace(each, number=bar.number + i) for i, each in enumerate([first, *[inner] * (count - 2), last])]
