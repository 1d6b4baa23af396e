"""Mending the form: what stands in for a bar's notes, repeat signs, endings, and where a piece begins."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, Field

from omrnet.errors import EditError
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import BLACK_SLASH, HEAD_NAMES
from omrnet.notation.layout import Cell, Line
from omrnet.notation.remarks import Topic, remark
from omrnet.notation.score import Score
from omrnet.notation.statements import MAX_PASSES
from omrnet.notation.vocabulary import Family
from omrnet.review.drafts import Draft
from omrnet.review.mending.symbol_editor import SymbolEditor
from omrnet.review.mending.usual_boxes import box_for, height_at
from omrnet.review.score_positions import position_of
from omrnet.review.sites import Site
from omrnet.survey.bars import REPEAT_DOT_REACH

SLASH = HEAD_NAMES[BLACK_SLASH]
MARGIN: Spaces = 1.5  # between a bar's signatures or bar lines and what is put in it
_SIGNATURES = (Family.CLEF, Family.METER)


class OnBar(BaseModel):
    """It names a bar by its index, since an empty one has no symbol. A ``symbol`` chooses among its staves."""

    bar: int = Field(ge=0)
    symbol: int | None = Field(None, ge=0)


class SetStandIn(OnBar):
    op: Literal["stand-in"]
    kind: Literal["bar", "two-bars", "beat", "slashes"]


class SetRepeatSign(OnBar):
    op: Literal["repeat-sign"]
    side: Literal["start", "end"]
    on: bool = True


class SetTimes(OnBar):
    op: Literal["times"]
    times: int = Field(ge=2, le=MAX_PASSES)


class SetEnding(OnBar):
    op: Literal["ending"]
    passes: set[Annotated[int, Field(ge=1, le=MAX_PASSES)]]


class SetPiece(OnBar):
    op: Literal["piece"]
    on: bool = True


OnForm: TypeAlias = SetStandIn | SetRepeatSign | SetTimes | SetEnding | SetPiece


def form_view(score: Score, index: int) -> dict[str, Any]:
    """What those edits change, for the page."""
    bar = score.bars[index]
    return {
        "passes": bar.passes,
        "repeat_start": bar.repeat_start,
        "repeat_end": bar.repeat_end,
        "times": bar.returns + 1 if bar.repeat_end and not bar.ending else None,
        "opens_piece": index == 0 or bar.heading is not None,
        "opens_line": index > 0 and score.bars[index - 1].system != bar.system,
    }


def mend_form(draft: Draft, edit: OnForm) -> tuple[SymbolEditor, int | None]:
    """The editor, and the index there of the symbol to select."""
    score = draft.music.score
    if edit.bar >= len(score.bars) or (edit.symbol or 0) >= len(draft.music.symbols):
        raise EditError("there is no such bar or symbol")
    site = draft.sites[edit.bar]
    editor, top, form = SymbolEditor(site.leaf), site.system.lines[0], form_view(score, edit.bar)
    match edit:
        case SetStandIn():
            meter = score.bars[edit.bar].meter
            return editor, _set_stand_in(
                editor, site, _line_of(draft, edit), edit.kind, int(meter.length / meter.pulse)
            )
        case SetRepeatSign():
            _set_repeat_sign(editor, site, edit.side == "start", edit.on)
        case SetTimes() if form["times"]:
            _restate(editor, top, site.cell, Topic.TIMES, edit.times)
        case SetTimes():
            raise EditError("select the bar that ends a repeat; one with endings is played as their numbers say")
        case SetEnding():
            _restate(editor, top, site.cell, Topic.ENDING, *sorted(edit.passes))
        case SetPiece() if form["opens_line"]:
            _restate(editor, top, site.cell, Topic.PIECE, int(edit.on))
        case SetPiece():
            raise EditError("select the first bar of a later line for that")
    return editor, None


def _restate(editor: SymbolEditor, line: Line, cell: Cell, topic: Topic, *numbers: int) -> None:
    editor.remove(*editor.remarks_in(line, topic, cell))
    editor.remark_in(line, cell, remark(topic, *numbers))


def _line_of(draft: Draft, edit: OnBar) -> Line:
    """That of the symbol; with none, the first that is empty."""
    score, site = draft.music.score, draft.sites[edit.bar]
    lines = site.lines(score, edit.bar)
    if edit.symbol is not None:
        position = position_of(draft.music, edit.symbol)
        part = next(number for number, each in enumerate(score.parts) if each is position.part)
        if (part, position.staff) in lines:
            return lines[part, position.staff]
    return min(lines.values(), key=lambda line: any(site.cell.holds(chord.x) for chord in line.chords))


def _set_stand_in(editor: SymbolEditor, site: Site, line: Line, kind: str, beats: int) -> int:
    """The slashes that are there change their meaning. Any other sign takes the place of the bar's notes."""
    cell, staff = site.cell, line.staff
    slashes = [chord.bodies[0] for chord in line.chords if cell.holds(chord.x) and chord.marks_beat]
    if kind in ("beat", "slashes"):
        _restate(editor, line, cell, Topic.SLASHES, int(kind == "beat"))
        for sign in (sign for sign in slashes if sign.family is Family.REPEAT and kind == "slashes"):
            editor.put(sign.index, SLASH, sign.box)
        if slashes:
            return slashes[0].index
    if kind == "beat":
        raise EditError("this bar has no slash; insert one after the figure that it repeats")
    _clear(editor, line, cell)
    if kind == "two-bars":
        if cell is site.system.cells[-1]:
            raise EditError("a two-bar repeat needs two bars on one line")
        _clear(editor, line, site.system.cells[site.system.cells.index(cell) + 1])
        return editor.put(None, "repeat2Bars", box_for("repeat2Bars", cell.right, staff.middle, staff))
    signatures = (sign.box.right for sign in line.signs if sign.family in _SIGNATURES and cell.holds(sign.x))
    first_note = min((chord.x for chord in line.chords if cell.holds(chord.x)), default=None)
    left = first_note or max([cell.left, staff.left, *signatures]) + MARGIN
    name, count = ("repeat1Bar", 1) if kind == "bar" else (SLASH, beats)
    pitch = (min(cell.right, staff.right) - left) / count
    xs = [left + pitch * (place + 0.25) for place in range(count)]
    return [editor.put(None, name, box_for(name, x, staff.middle, staff)) for x in xs][0]  # noqa: RUF015 - all are put


def _clear(editor: SymbolEditor, line: Line, cell: Cell) -> None:
    for chord in (chord for chord in (*line.chords, *line.cues) if cell.holds(chord.x)):
        signs = (*chord.signs, *chord.accidental_gaps(), *chord.marks.values(), *chord.fingerings)
        editor.remove(*(sign.index for sign in signs))


def _set_repeat_sign(editor: SymbolEditor, site: Site, starts: bool, on: bool) -> None:
    """Its dots go beside the bar line, on every staff. At a line's start, the bar line may be needed too."""
    cell = site.cell
    divider, way = (cell.opening, 1) if starts else (cell.closing, -1)
    first_note = min((c.body.left for line in site.system.lines for c in line.chords if cell.holds(c.x)), default=None)
    if divider:
        x = (divider.left + divider.right) / 2
    else:
        x = (first_note or cell.right) - 0.4 if starts else site.system.lines[0].staff.right
    reach = REPEAT_DOT_REACH + (divider.right - x if divider else 0)
    for line in site.system.lines:
        staff = line.staff
        editor.remove(*(s.index for s in line.signs if s.name == "repeatDot" and 0 < way * (s.x - x) < reach))
        if on and not divider:
            editor.put(None, "barlineSingle", box_for("barlineSingle", x, staff.middle, staff))
        for step in (-1, 1) if on else ():
            editor.put(None, "repeatDot", box_for("repeatDot", x + way * 0.8, height_at(staff, step), staff))
