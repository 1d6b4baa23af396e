"""Typed words, kept as remarks on their note, bar or staff."""

from __future__ import annotations

from fractions import Fraction

from omrnet.errors import EditError
from omrnet.notation.remarks import Topic, remark
from omrnet.notation.score import ScorePitch, piece_ranges
from omrnet.review.amending.words import HEADING_CREDITS
from omrnet.review.drafts import Draft
from omrnet.review.mending.selection import Selection
from omrnet.review.mending.symbol_editor import SymbolEditor

FINEST_BEAT = 24  # the parts of a beat that a typed decimal may stand for


def set_lyric(selection: Selection, verse: int, text: str) -> None:
    editor, spot, statement = selection.editor, selection.spot, remark(Topic.LYRIC, verse)
    if not (notes := selection.score.event(spot).notes):
        raise EditError("a rest has no syllable")
    for place in range(len(notes)):
        editor.withdraw(editor.remarks_on(selection.body(spot._replace(note=place)), Topic.LYRIC), statement)
    editor.remark_on(selection.body(spot), statement, text)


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
    editor, statement = selection.editor, remark(Topic.CHORD, onset)
    editor.withdraw(editor.remarks_in(line, Topic.CHORD, site.cell), statement)
    editor.remark_in(line, site.cell, statement, text)


def set_credit(draft: Draft, bar: int, field: str, text: str) -> SymbolEditor:
    """For the piece that the bar is in."""
    first = next((piece.start for piece in piece_ranges(draft.music.score.bars) if bar in piece), None)
    if first is None or (first and field not in HEADING_CREDITS):
        raise EditError("there is no such bar" if first is None else f"only the first piece has a {field}")
    site, statement = draft.sites[first], remark(Topic.CREDIT, field)
    editor, line = SymbolEditor(site.leaf), site.system.lines[0]
    editor.withdraw(editor.remarks_in(line, Topic.CREDIT), statement)
    editor.remark_in(line, site.cell, statement, text)
    return editor


def set_name(draft: Draft, part: int, text: str) -> SymbolEditor:
    """It is kept on the first line that shows the part."""
    for bar, site in enumerate(draft.sites):
        for (number, _), line in site.lines(draft.music.score, bar).items():
            if number == part:
                editor = SymbolEditor(site.leaf)
                editor.remove(*editor.remarks_in(line, Topic.NAME))
                editor.remark_in(line, site.cell, remark(Topic.NAME), text)
                return editor
    raise EditError("there is no such part")


def set_pitch(draft: Draft, pitch: ScorePitch) -> SymbolEditor:
    site = draft.sites[0]
    editor, line = SymbolEditor(site.leaf), site.system.lines[0]
    editor.remove(*editor.remarks_in(line, Topic.PITCH))
    editor.remark_in(line, site.cell, remark(Topic.PITCH, pitch))
    return editor
