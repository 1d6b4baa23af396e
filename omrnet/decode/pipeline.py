"""From the systems of a piece, in order, to its score."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from omrnet.decode.build.hairpins import with_hairpins_joined
from omrnet.decode.build.score import Decoded, build_score
from omrnet.decode.build.words import word_warnings
from omrnet.decode.confidence.assumptions import assumption_findings
from omrnet.decode.confidence.judge import Judge, page_warnings
from omrnet.decode.form.pieces import with_pieces
from omrnet.decode.form.pipeline import read_form
from omrnet.decode.form.running_heads import without_running_heads
from omrnet.decode.parts.ensemble import find_ensemble, ossia_warnings
from omrnet.decode.parts.stated import with_stated_parts
from omrnet.decode.pitch.octave_lines import with_octave_lines
from omrnet.decode.pitch.tones import PitchReader
from omrnet.decode.rhythm.solve import Solver, solve_bar
from omrnet.decode.rhythm.spacing import time_by_place
from omrnet.decode.rhythm.timing import TimedBar, time_bars
from omrnet.decode.salvage import salvage
from omrnet.decode.signatures.clef_checks import checked_clefs
from omrnet.decode.signatures.clefs import read_clefs
from omrnet.decode.signatures.keys import read_keys
from omrnet.notation.layout import System
from omrnet.notation.score import Score

Listener: TypeAlias = Callable[[Sequence[TimedBar]], None]


def assemble(
    systems: Sequence[System], solver: Solver = solve_bar, listener: Listener | None = None
) -> tuple[Score, list[str]]:
    """The score, and warnings about what had to be assumed. There must be at least one system.

    The score names its symbols by their ids. A ``solver`` may remember the bars that it has searched, and a
    ``listener`` is told how they were timed.
    """
    try:
        return _assemble(systems, solver, listener)
    except Exception as error:  # noqa: BLE001 - a fault of ours in one bar must not cost its book
        return salvage(systems, partial(_assemble, solver=solve_bar), error)


def _assemble(systems: Sequence[System], solver: Solver, listener: Listener | None = None) -> tuple[Score, list[str]]:
    systems = with_pieces(without_running_heads(systems))
    ensemble = with_stated_parts(find_ensemble(systems), systems)
    systems = with_hairpins_joined(with_octave_lines(systems, ensemble), ensemble)
    clefs, clef_warnings = read_clefs(systems, ensemble)
    clefs = checked_clefs(systems, ensemble, clefs)
    keys, key_signs = read_keys(systems, ensemble, clefs)
    timed, meter_warnings = time_bars(systems, ensemble, solver)
    if listener:
        listener(timed)
    timed = [time_by_place(bar) for bar in timed]
    pitches = PitchReader(clefs, key_signs)
    tones = [pitches.read(bar, [track[index] for track in keys]) for index, bar in enumerate(timed)]
    pitches.leave_open()
    forms = list(read_form(timed))

    chords = (chord for system in systems for line in system.lines for chord in (*line.chords, *line.cues))
    placed = key_signs | {head.accidental for chord in chords for head in chord.heads if head.accidental}
    judge = Judge(timed, forms, placed, assumption_findings(timed, ensemble, clefs, keys))
    score, part_warnings = build_score(Decoded(systems, ensemble, clefs, keys, key_signs, timed, tones, forms), judge)
    warnings = clef_warnings + meter_warnings + part_warnings + ossia_warnings(systems) + word_warnings(systems)
    return score, warnings + page_warnings(score)
