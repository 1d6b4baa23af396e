"""From all that was read of each bar to the score."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from omrnet.decode.build.bars import bar_of, unfolded
from omrnet.decode.build.drums import with_drums
from omrnet.decode.build.measures import PartWriter, with_cues
from omrnet.decode.build.names import named, part_names
from omrnet.decode.build.repeats import RepeatWriter, end_of
from omrnet.decode.build.slurs import read_slurs
from omrnet.decode.build.tablature.parts import with_tablatures
from omrnet.decode.build.transpositions import with_transpositions
from omrnet.decode.build.words import score_of
from omrnet.decode.confidence.findings import lowered
from omrnet.decode.confidence.judge import Judge
from omrnet.decode.confidence.reasons import reasons_in
from omrnet.decode.form.pipeline import Form
from omrnet.decode.parts.ensemble import Ensemble
from omrnet.decode.pitch.tones import PitchReader, Tone
from omrnet.decode.rhythm.cues import cues_of
from omrnet.decode.rhythm.model import Timed
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.decode.signatures.clefs import Clefs
from omrnet.notation.layout import System, SystemStaff
from omrnet.notation.score import Bar, Check, Measure, Part, Score
from omrnet.notation.symbol import Symbol


@dataclass(frozen=True)
class Decoded:
    """``keys`` has that of each track in each bar. ``key_signs`` are the accidentals that spell them."""

    systems: Sequence[System]
    ensemble: Ensemble
    clefs: dict[SystemStaff, Clefs]
    keys: Sequence[Sequence[int]]
    key_signs: set[Symbol]
    timed: Sequence[TimedBar]
    tones: Sequence[dict[Timed, list[Tone]]]
    forms: Sequence[Form]


def build_score(read: Decoded, judge: Judge) -> tuple[Score, list[str]]:
    """And the warnings about what only its finished parts show."""
    systems, tracks = read.systems, read.ensemble.tracks
    slurs = read_slurs(read.timed, (tone for bar in read.tones for chord in bar.values() for tone in chord))
    writers = [PartWriter.of(part, tracks, read.clefs, slurs) for part in range(tracks[-1].part + 1)]
    bars, rows = zip(*_written(read, writers, judge), strict=True)
    lines: list[list[SystemStaff]] = [[] for _ in writers]
    for system, own in zip(systems, read.ensemble.rows, strict=True):
        for line, row in zip(system.lines, own, strict=True):
            lines[tracks[row].part].append(line)
    names, parts = part_names(systems, read.ensemble), []
    for number, (writer, measures) in enumerate(zip(writers, zip(*rows, strict=True), strict=True)):
        part = Part(measures, len(writer.staves), bracket=tracks[min(writer.staves)].bracket)
        parts.append(with_drums(named(part, names.get(number, "")), lines[number]))
    parts, tuning_warnings = with_tablatures(parts, lines)
    stated = next(filter(None, (system.stated_pitch for system in systems)), None)
    score, name_warnings = with_transpositions(score_of(bars, parts, systems), stated)
    return score, name_warnings + tuning_warnings


def _written(read: Decoded, writers: Sequence[PartWriter], judge: Judge) -> Iterator[tuple[Bar, list[Measure]]]:
    """Each bar of the score, with the measure of each part."""
    repeaters = [RepeatWriter(writer.staves) for writer in writers]
    for index, (bar, form) in enumerate(zip(read.timed, read.forms, strict=True)):
        keys, checks = [track[index] for track in read.keys], {}
        for line, (row, outline) in enumerate(zip(bar.place.rows, bar.place.stack.outlines, strict=True)):
            are_answered = bar.place.stack.kept_rhythm and bar.place.stack.kept_rhythm.words_confirmed
            asked = () if are_answered else bar.place.system.lines[line].queries
            queries = tuple(dict.fromkeys(text for x, text in asked if bar.place.takes(x)))
            blank = Check(
                read.ensemble.tracks[row].staff, 1.0, (), outline, reasons=reasons_in(bar, line), queries=queries
            )
            checks[line] = lowered(blank, judge.findings(index, line), bar.place.system.profile.hazards)
        measures = [writer.write(bar, read.tones[index], keys[min(writer.staves)], checks) for writer in writers]
        measures = [repeater.write_out(bar, each) for repeater, each in zip(repeaters, measures, strict=True)]
        if cues := cues_of(bar):  # on copies, so that they leave no mark on what follows
            tones = PitchReader(read.clefs, read.key_signs).read(cues, keys)
            cued = [writer.afresh().write(cues, tones, keys[min(writer.staves)], checks) for writer in writers]
            measures = [with_cues(own, other, bar.length) for own, other in zip(measures, cued, strict=True)]
        first, *later = unfolded(bar_of(bar, form, max(bar.length, *map(end_of, measures))))
        yield first, measures
        yield from ((each, [replace(m, clefs=(), directions=(), checks=()) for m in measures]) for each in later)
