"""Adding and removing a bar line, through all the staves of its system."""

from __future__ import annotations

from dataclasses import replace

from omrnet.corrections.kinds import StatedJoin
from omrnet.errors import EditError
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import SystemBarline
from omrnet.notation.vocabulary import Family
from omrnet.review.commands.selection import Selection
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.commands.usual_boxes import box_for
from omrnet.review.session.sites import Site

SAME_COLUMN: Spaces = 0.8
DOT_REACH: Spaces = 1.5  # of a repeat sign's dots from its bar line


def add_bar_line(selection: Selection) -> None:
    """Between the selected note's column and the next."""
    site, column = selection.site, selection.chord(selection.spot).x + SAME_COLUMN
    chords = [chord for line in site.system.lines for chord in line.chords if site.stack.holds(chord.x)]
    later = [chord for chord in chords if chord.x > column]
    if not later:
        raise EditError("the bar ends there already")
    left = max(sign.box.right for chord in chords if chord.x <= column for sign in (*chord.bodies, *chord.dots))
    right = min(sign.box.left for chord in later for sign in (*chord.bodies, *chord.accidental_gaps()))
    for line in site.system.lines:
        box = box_for("barlineSingle", (left + right) / 2, line.staff.middle, line.staff)
        selection.editor.put(None, "barlineSingle", box)


def remove_bar_line(selection: Selection) -> None:
    """The selected one, or else that at the end of the selection's bar."""
    site, symbol = selection.site, selection.editor.symbols[selection.id]
    barlines = [stack.closing for stack in site.system.stacks[:-1] if stack.closing]
    if symbol.family is Family.BARLINE:
        barline = next((each for each in barlines if each.left <= symbol.box.x <= each.right), None)
    else:
        barline = site.stack.closing if site.stack.closing in barlines else None
    if barline is None:
        raise EditError("a bar always ends with its line")
    join_bars(selection.editor, site, barline)


def join_bars(editor: SymbolEditor, site: Site, barline: SystemBarline) -> None:
    at_the_line = replace(site.stack, left=barline.left, right=barline.right)
    editor.state(StatedJoin(editor.bar(site.system.lines[0], at_the_line)))  # its ink stays
    for sign in (sign for line in site.system.lines for sign in line.signs):
        reach = DOT_REACH if sign.name == "repeatDot" else 0
        if (sign.family is Family.BARLINE or reach) and barline.left - reach <= sign.x <= barline.right + reach:
            editor.remove(sign.id)
