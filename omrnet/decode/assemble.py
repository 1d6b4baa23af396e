"""From the systems of a piece, in order, to its score."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.added_doubts import with_doubt
from omrnet.decode.bar_numbers import with_numbers
from omrnet.decode.clef_checks import checked_clefs
from omrnet.decode.clefs import read_clefs
from omrnet.decode.cues import cues_of, with_cues
from omrnet.decode.doubts import Judge, assumption_findings, page_warnings
from omrnet.decode.form import read_form, unfolded
from omrnet.decode.keys import read_keys
from omrnet.decode.kinds import finish_parts
from omrnet.decode.measures import PartWriter
from omrnet.decode.part_names import named, part_names
from omrnet.decode.parts import aside_warnings, find_ensemble
from omrnet.decode.pieces import with_pieces
from omrnet.decode.pitches import PitchReader
from omrnet.decode.repeats import RepeatWriter, end_of
from omrnet.decode.salvage import salvage
from omrnet.decode.slurs import read_slurs
from omrnet.decode.spacing import time_by_place
from omrnet.decode.stated_parts import with_stated_parts
from omrnet.decode.timing import time_bars
from omrnet.decode.transpositions import with_transpositions
from omrnet.decode.words import with_words, word_warnings
from omrnet.notation.layout import System
from omrnet.notation.score import Bar, Measure, Part, Score


def assemble(systems: Sequence[System]) -> tuple[Score, list[str]]:
    """The score, and warnings about what had to be assumed. There must be at least one system."""
    try:
        return _assemble(systems)
    except Exception as error:  # noqa: BLE001 - a fault of ours in one bar must not cost its book
        return salvage(systems, _assemble, error)


def _assemble(systems: Sequence[System]) -> tuple[Score, list[str]]:
    systems = with_pieces(systems)
    ensemble = with_stated_parts(find_ensemble(systems), systems)
    clefs, clef_warnings = read_clefs(systems, ensemble)
    clefs = checked_clefs(systems, ensemble, clefs)
    keys, key_signs = read_keys(systems, ensemble, clefs)
    timed, meter_warnings = time_bars(systems, ensemble)
    timed = [time_by_place(bar) for bar in timed]
    chords = (chord for system in systems for line in system.lines for chord in (*line.chords, *line.cues))
    placed = key_signs | {head.accidental for chord in chords for head in chord.heads if head.accidental}
    forms, form_doubts = read_form(timed)
    forms, count_doubts = with_numbers(forms, timed)

    pitches = PitchReader(clefs, key_signs)
    tones = [pitches.read(bar, [track[index] for track in keys]) for index, bar in enumerate(timed)]
    slurs = read_slurs(timed, (tone for bar in tones for chord in bar.values() for tone in chord))
    writers = [PartWriter.of(part, ensemble.tracks, clefs, slurs) for part in range(ensemble.tracks[-1].part + 1)]
    repeaters = [RepeatWriter(writer.staves) for writer in writers]
    judge = Judge(timed, placed, assumption_findings(timed, ensemble, clefs, keys))
    bars: list[Bar] = []
    rows: list[list[Measure]] = []
    for index, (bar, form) in enumerate(zip(timed, forms, strict=True)):
        checks = {line: judge.check(index, line, ensemble.tracks[row].staff) for line, row in enumerate(bar.place.rows)}
        measures = [w.write(bar, tones[index], keys[min(w.staves)][index], checks) for w in writers]
        measures = [repeater.write_out(bar, each) for repeater, each in zip(repeaters, measures, strict=True)]
        if cues := cues_of(bar):  # on copies, so that they leave no mark on what follows
            cue_tones = PitchReader(clefs, key_signs).read(cues, [track[index] for track in keys])
            cued = [w.afresh().write(cues, cue_tones, keys[min(w.staves)][index], checks) for w in writers]
            measures = [with_cues(own, other, bar.length) for own, other in zip(measures, cued, strict=True)]
        form = replace(form, length=max(bar.length, *map(end_of, measures)))
        for doubt in filter(None, (form_doubts.get(index), count_doubts.get(index))):
            measures = [with_doubt(measure, doubt) for measure in measures]
        bars += unfolded(form)
        rows += [measures] + [[replace(m, clefs=(), directions=(), checks=()) for m in measures]] * (
            form.multi_rest - 1
        )

    parts = (
        Part(measures, len(writer.staves), bracket=ensemble.tracks[min(writer.staves)].bracket)
        for writer, measures in zip(writers, zip(*rows, strict=True), strict=True)
    )
    names = part_names(systems, ensemble)
    named_parts = tuple(named(part, names.get(number, "")) for number, part in enumerate(parts))
    finished_parts, kind_warnings = finish_parts(named_parts, systems, ensemble)
    score = Score(tuple(bars), finished_parts, systems[0].title, systems[0].composer)
    score, name_warnings = with_transpositions(score, next(filter(None, (s.stated_pitch for s in systems)), None))
    warnings = clef_warnings + meter_warnings + name_warnings + aside_warnings(systems) + word_warnings(systems)
    return with_words(score, systems), warnings + kind_warnings + page_warnings(score)
