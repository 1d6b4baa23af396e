"""Typed words, kept as corrections of their note, bar or staff."""

from __future__ import annotations

from fractions import Fraction

from omrnet.corrections.kinds import Credit, StatedChord, StatedCredit, StatedLyric, StatedMark, StatedName, StatedPitch
from omrnet.corrections.score.words import HEADING_CREDITS
from omrnet.errors import EditError
from omrnet.notation.score import DirectionKind, Score, ScorePitch, piece_ranges
from omrnet.notation.vocabulary import DYNAMICS
from omrnet.review.commands.selection import Selection
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.session.drafts import Draft
from omrnet.review.session.score_positions import ScorePosition

FINEST_BEAT = 24  # the parts of a beat that a typed decimal may stand for


def set_lyric(selection: Selection, verse: int, text: str) -> None:
    editor, spot = selection.editor, selection.spot
    if not (notes := selection.score.event(spot).notes):
        raise EditError("a rest has no syllable")
    heads = (selection.body(spot._replace(note=place)) for place in range(len(notes)))
    old = [each for head in heads for each in editor.on_note(head, StatedLyric) if each.verse == verse]
    editor.state(StatedLyric(editor.note(selection.body(spot)), verse, text), old)


def set_chord(selection: Selection, beat: float | None, text: str) -> None:
    """It stands over the top staff of the part, at the selected note unless a ``beat`` is given."""
    score, bar, site = selection.score.score, selection.position.bar, selection.site
    if beat is None:
        onset = selection.position.event.onset if selection.position.event else Fraction(0)
    else:
        onset = Fraction(beat - 1).limit_denominator(FINEST_BEAT) * 4 / score.bars[bar].meter.unit
    if not 0 <= onset < score.bars[bar].length:
        raise EditError("the bar has no such beat")
    line = next(line for (part, _), line in site.lines(score, bar).items() if part == selection.part)
    old = [each for each in selection.editor.on_line(line, StatedChord, site.stack) if each.onset == onset]
    selection.editor.state(StatedChord(selection.editor.bar(line, site.stack), onset, text), old)


def set_mark(selection: Selection, name: str, text: str, on: bool) -> None:
    mark, editor, stack, line = DirectionKind(name), selection.editor, selection.site.stack, selection.line
    if mark in (DirectionKind.DYNAMIC, DirectionKind.WORDS, DirectionKind.REHEARSAL):
        on = on and bool(text)
    if on and mark is DirectionKind.DYNAMIC and text not in DYNAMICS.values():
        raise EditError(f"a dynamic is one of {', '.join(DYNAMICS.values())}")
    onset = mark_onset(selection.score.score, selection.position, mark)
    old = [each for each in editor.on_line(line, StatedMark, stack) if (each.mark, each.onset) == (mark, onset)]
    editor.state(StatedMark(editor.bar(line, stack), mark, onset, text, on), old)


def mark_onset(score: Score, position: ScorePosition, mark: DirectionKind) -> Fraction:
    if not (event := position.event):
        return Fraction(0)
    return event.onset + (event.length(score.bars[position.bar].length) if mark is DirectionKind.HAIRPIN_STOP else 0)


def set_credit(draft: Draft, bar: int, field: Credit, text: str) -> SymbolEditor:
    """For the piece that the bar is in."""
    first = next((piece.start for piece in piece_ranges(draft.music.score.bars) if bar in piece), None)
    if first is None or (first and field not in HEADING_CREDITS):
        raise EditError("there is no such bar" if first is None else f"only the first piece has a {field}")
    site = draft.sites[first]
    editor, line = SymbolEditor(draft, site.side), site.system.lines[0]
    old = [each for each in editor.on_line(line, StatedCredit) if each.field == field]
    editor.state(StatedCredit(editor.bar(line, site.stack), field, text), old)
    return editor


def set_name(draft: Draft, part: int, text: str) -> SymbolEditor:
    """It is kept on the first line that shows the part."""
    for bar, site in enumerate(draft.sites):
        for (number, _), line in site.lines(draft.music.score, bar).items():
            if number == part:
                editor = SymbolEditor(draft, site.side)
                editor.restate(StatedName(editor.bar(line, site.stack), text), line)
                return editor
    raise EditError("there is no such part")


def set_pitch(draft: Draft, pitch: ScorePitch) -> SymbolEditor:
    site = draft.sites[0]
    editor, line = SymbolEditor(draft, site.side), site.system.lines[0]
    editor.restate(StatedPitch(editor.bar(line, site.stack), pitch), line)
    return editor
