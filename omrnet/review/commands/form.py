"""Mending the form: what stands in for a bar's notes, repeat signs, endings, and where a piece begins."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, Field

from omrnet.corrections.kinds import StatedEnding, StatedPiece, StatedSlashes, StatedTimes
from omrnet.errors import EditError
from omrnet.layout.systems.bars import REPEAT_DOT_REACH
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import BLACK_SLASH, HEAD_NAMES
from omrnet.notation.layout import MAX_PASSES, MeasureStack, SystemStaff
from omrnet.notation.score import Score
from omrnet.notation.vocabulary import Family
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.commands.usual_boxes import box_for, height_at
from omrnet.review.session.drafts import Draft
from omrnet.review.session.score_positions import position_of
from omrnet.review.session.sites import Site

SLASH = HEAD_NAMES[BLACK_SLASH]
MARGIN: Spaces = 1.5  # between a bar's signatures or bar lines and what is put in it
_SIGNATURES = (Family.CLEF, Family.METER)


class OfBar(BaseModel):
    """It names a bar by its index, since an empty one has no symbol. A ``symbol`` chooses among its staves."""

    bar: int = Field(ge=0)
    symbol: int | None = Field(None, ge=0)


class SetStandIn(OfBar):
    op: Literal["stand-in"]
    kind: Literal["bar", "two-bars", "beat", "slashes"]


class SetRepeatSign(OfBar):
    op: Literal["repeat-sign"]
    side: Literal["start", "end"]
    on: bool = True


class SetTimes(OfBar):
    op: Literal["times"]
    times: int = Field(ge=2, le=MAX_PASSES)


class SetEnding(OfBar):
    op: Literal["ending"]
    passes: set[Annotated[int, Field(ge=1, le=MAX_PASSES)]]


class SetPiece(OfBar):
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
    """The editor, and the id of the symbol to select."""
    score = draft.music.score
    if edit.bar >= len(score.bars) or (edit.symbol or 0) >= len(draft.music.symbols):
        raise EditError("there is no such bar or symbol")
    site = draft.sites[edit.bar]
    editor, top, form = SymbolEditor(draft, site.side), site.system.lines[0], form_view(score, edit.bar)
    at = editor.bar(top, site.stack)
    match edit:
        case SetStandIn():
            meter = score.bars[edit.bar].meter
            return editor, _set_stand_in(
                editor, site, _line_of(draft, edit), edit.kind, int(meter.length / meter.pulse)
            )
        case SetRepeatSign():
            _set_repeat_sign(editor, site, edit.side == "start", edit.on)
        case SetTimes() if form["times"]:
            editor.restate(StatedTimes(at, edit.times), top, site.stack)
        case SetTimes():
            raise EditError("select the bar that ends a repeat; one with endings is played as their numbers say")
        case SetEnding():
            editor.restate(StatedEnding(at, tuple(sorted(edit.passes))), top, site.stack)
        case SetPiece() if form["opens_line"]:
            editor.restate(StatedPiece(at, edit.on), top, site.stack)
        case SetPiece():
            raise EditError("select the first bar of a later line for that")
    return editor, None


def _line_of(draft: Draft, edit: OfBar) -> SystemStaff:
    """That of the symbol; with none, the first that is empty."""
    score, site = draft.music.score, draft.sites[edit.bar]
    lines = site.lines(score, edit.bar)
    if edit.symbol is not None:
        position = position_of(draft.music, edit.symbol)
        part = next(number for number, each in enumerate(score.parts) if each is position.part)
        if (part, position.staff) in lines:
            return lines[part, position.staff]
    return min(lines.values(), key=lambda line: any(site.stack.holds(chord.x) for chord in line.chords))


def _set_stand_in(editor: SymbolEditor, site: Site, line: SystemStaff, kind: str, beats: int) -> int:
    """The slashes that are there change their meaning. Any other sign takes the place of the bar's notes."""
    stack, staff = site.stack, line.staff
    slashes = [chord.bodies[0] for chord in line.chords if stack.holds(chord.x) and chord.marks_beat]
    if kind in ("beat", "slashes"):
        editor.restate(StatedSlashes(editor.bar(line, stack), kind == "beat"), line, stack)
        for sign in (sign for sign in slashes if sign.family is Family.REPEAT and kind == "slashes"):
            editor.put(sign.id, SLASH, sign.box)
        if slashes:
            return slashes[0].id
    if kind == "beat":
        raise EditError("this bar has no slash; insert one after the figure that it repeats")
    _clear(editor, line, stack)
    if kind == "two-bars":
        if stack is site.system.stacks[-1]:
            raise EditError("a two-bar repeat needs two bars on one line")
        _clear(editor, line, site.system.stacks[site.system.stacks.index(stack) + 1])
        return editor.put(None, "repeat2Bars", box_for("repeat2Bars", stack.right, staff.middle, staff))
    signatures = (sign.box.right for sign in line.signs if sign.family in _SIGNATURES and stack.holds(sign.x))
    first_note = min((chord.x for chord in line.chords if stack.holds(chord.x)), default=None)
    left = first_note or max([stack.left, staff.left, *signatures]) + MARGIN
    name, count = ("repeat1Bar", 1) if kind == "bar" else (SLASH, beats)
    pitch = (min(stack.right, staff.right) - left) / count
    xs = [left + pitch * (place + 0.25) for place in range(count)]
    return [editor.put(None, name, box_for(name, x, staff.middle, staff)) for x in xs][0]  # noqa: RUF015 - all are put


def _clear(editor: SymbolEditor, line: SystemStaff, stack: MeasureStack) -> None:
    for chord in (chord for chord in (*line.chords, *line.cues) if stack.holds(chord.x)):
        signs = (*chord.signs, *chord.accidental_gaps(), *(sign for _, sign in chord.marks), *chord.fingerings)
        editor.remove(*(sign.id for sign in signs))


def _set_repeat_sign(editor: SymbolEditor, site: Site, starts: bool, on: bool) -> None:
    """Its dots go beside the bar line, on every staff. At a line's start, the bar line may be needed too."""
    stack = site.stack
    barline, way = (stack.opening, 1) if starts else (stack.closing, -1)
    first_note = min((c.body.left for line in site.system.lines for c in line.chords if stack.holds(c.x)), default=None)
    if barline:
        x = (barline.left + barline.right) / 2
    else:
        x = (first_note or stack.right) - 0.4 if starts else site.system.lines[0].staff.right
    reach = REPEAT_DOT_REACH + (barline.right - x if barline else 0)
    for line in site.system.lines:
        staff = line.staff
        editor.remove(*(s.id for s in line.signs if s.name == "repeatDot" and 0 < way * (s.x - x) < reach))
        if on and not barline:
            editor.put(None, "barlineSingle", box_for("barlineSingle", x, staff.middle, staff))
        for step in (-1, 1) if on else ():
            editor.put(None, "repeatDot", box_for("repeatDot", x + way * 0.8, height_at(staff, step), staff))
