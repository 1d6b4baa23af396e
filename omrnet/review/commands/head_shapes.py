"""Mending the shape of a head, and its brackets: on a drum staff they say which drum, and how hard."""

from __future__ import annotations

from omrnet.notation.heads import HeadShape, head_name
from omrnet.notation.layout import Head
from omrnet.notation.symbol import Pin
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.commands.usual_boxes import box_for

BRACKETS = "noteheadParenthesis"


def set_shape(editor: SymbolEditor, head: Head, shape: HeadShape) -> None:
    name = head_name(head.kind.flags, shape, head.kind.small and shape is HeadShape.NORMAL)
    editor.put(head.sign.id, name, head.sign.box, Pin(head.staff.middle, head.step))


def set_brackets(editor: SymbolEditor, head: Head, on: bool) -> None:
    if head.brackets and editor.symbols[head.brackets.id].name == BRACKETS:
        editor.remove(head.brackets.id)
    if on:
        editor.put(None, BRACKETS, box_for(BRACKETS, head.sign.x, head.sign.y, head.staff))
