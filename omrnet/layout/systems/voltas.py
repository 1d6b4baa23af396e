"""Volta brackets: the detector finds their hooks and numbers, and the ink tells how far each runs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.lines import MIN_LINE, level_lines
from omrnet.layout.ink.uprights import inked_rows
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import MAX_PASSES, System, Volta, of_family, outside
from omrnet.notation.nearby import clusters
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

HEIGHTS: tuple[Spaces, Spaces] = (1.2, 11.0)  # of a bracket's line above its staff
MIN_BRACKET: Spaces = 6.0  # that the ink alone must show: wider than a chord diagram or a letter's frame
MIN_HOOK: Spaces = 1.0
HOOK_SLACK: Spaces = 0.3  # between a hook and the end of its line
HOOK_REACH: Spaces = 1.5  # between a hook that the detector saw and the end of its line
AT_BARLINE: Spaces = 1.2  # between a bracket's start and its bar's
LABEL: tuple[Spaces, Spaces] = (3.5, 3.2)  # right of the corner and below it, where the first number stands
NUMBER_GAP: Spaces = 3.0  # from one sign of a label to the next
DIGIT_GAP: Spaces = 0.3  # between the digits of one number; a stop or a comma takes more


def find_voltas(page: FlatPage, system: System, signs: Sequence[Symbol], ceiling: Spaces) -> tuple[Volta, ...]:
    """Those over a system's top line and below ``ceiling``, from left to right. The decoder tells which are real."""
    staff = system.lines[0].staff
    band = Box(staff.left - 1, max(ceiling, staff.top - HEIGHTS[1]), staff.right + 1, staff.top - HEIGHTS[0])
    frames = [
        sign.box.grown(HOOK_SLACK)
        for sign in of_family(signs, Family.FRAME)
        if sign.confidence >= system.profile.sure.frame
    ]
    above = outside((sign for sign in signs if band.top < sign.y < staff.top), frames)
    hooks = [sign for sign in of_family(above, Family.VOLTA) if sign.confidence >= system.profile.sure.volta_hook]
    starts, ends = ([hook for hook in hooks if hook.name == name] for name in ("voltaStart", "voltaEnd"))
    labels = clusters(of_family(above, Family.ENDING), lambda sign: sign.x, NUMBER_GAP)
    voltas = []
    for line in (line for line in level_lines(page, band) if not any(box.holds(line.x, line.y) for box in frames)):
        corners = [hook.x for hook in starts if line.left - HOOK_REACH < hook.x < line.right - MIN_LINE / 2]
        corners = [x for x in corners if any(h.x == x and abs(h.box.top - line.y) < HOOK_REACH for h in starts)]
        starts = [hook for hook in starts if hook.x not in corners]
        seen = bool(corners) and corners[0] < line.left + HOOK_REACH
        edges = [line.left, *corners[seen:], line.right]  # two brackets that touch are one line
        for left, right in pairwise(edges):
            label = next((each for each in labels if _is_label(each[0], left, line.y)), [])
            detected = seen or left != line.left
            drawn = right - left > MIN_BRACKET and _opens_bar(system, left) and _has_hook(page, left, line.y)
            if detected or (label and _opens_bar(system, left)) or drawn:
                hooked = _has_hook(page, right, line.y) or any(abs(end.x - right) < HOOK_REACH for end in ends)
                voltas.append(Volta(left, right, tuple(_numbers(label)), hooked))
    for hook in starts:  # its line is broken, or askew
        label = next((each for each in labels if _is_label(each[0], hook.x, hook.box.top)), [])
        voltas.append(Volta(hook.x, None, tuple(_numbers(label))))
    return tuple(sorted(voltas, key=lambda volta: volta.left))


def _has_hook(page: FlatPage, x: Spaces, y: Spaces) -> bool:
    return inked_rows(page, Box(x - HOOK_SLACK, y + HOOK_SLACK, x + HOOK_SLACK, y + MIN_HOOK)) == 1


def _opens_bar(system: System, x: Spaces) -> bool:
    """At a bar line; or on a new line, anywhere before the first note."""
    first = min(
        (chord.body.left - HOOK_SLACK for line in system.lines for chord in line.chords), default=system.stacks[0].left
    )
    edges = (edge for stack in system.stacks for edge in (stack.opening, stack.closing) if edge)
    return x < first or any(edge.left - AT_BARLINE < x < edge.right + AT_BARLINE for edge in edges)


def _is_label(sign: Symbol, x: Spaces, y: Spaces) -> bool:
    return -HOOK_SLACK < sign.x - x < LABEL[0] and 0 < sign.y - y < LABEL[1]


def _numbers(label: Sequence[Symbol]) -> Iterator[int]:
    """ "1.-3." is 1, 2 and 3. Digits that touch are one number, if there can be so many passes."""
    words: list[str] = []
    for before, sign in pairwise([None, *label]):
        assert sign
        text = sign.name[-1] if sign.name[-1].isdigit() else "-"
        touches = before and sign.box.left - before.box.right < DIGIT_GAP and (words[-1] + text).isdigit()
        if touches and (text == "0" or int(words[-1] + text) <= MAX_PASSES) and words[-1] + text != "12":
            words[-1] += text
        else:
            words.append(text)
    last = 0
    for before_word, word in pairwise(["", *words]):
        if word.isdigit() and last < int(word) <= MAX_PASSES:
            yield from range(last + 1, int(word)) if before_word == "-" and last else ()
            yield (last := int(word))
