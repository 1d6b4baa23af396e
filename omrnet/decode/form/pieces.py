"""Where one piece ends and the next begins."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.decode.signatures.meters import courtesy_meter, printed_meters
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import System
from omrnet.notation.score import Jump
from omrnet.notation.terms import names_section

INDENT: Spaces = 2.0  # of a piece's first line


def with_pieces(systems: Sequence[System]) -> list[System]:
    """The systems, with those marked that open a piece."""
    marked, title = [replace(systems[0], opens_piece=True)], systems[0].credits.title
    for before, system in pairwise(systems):
        opens = _opens_piece(before, system, title) if system.stated_opening is None else system.stated_opening
        marked.append(replace(system, opens_piece=opens))
        title = system.credits.title if opens else title
    return marked


def _opens_piece(before: System, system: System, last_title: str) -> bool:
    """It takes two signs: a closed line before, and a title, a time signature or an indent."""
    closing, same_page = before.stacks[-1].closing, before.page == system.page
    if closing is None or closing.starts_repeat or courtesy_meter(before) or _names_section(system):
        return False
    final, metered = closing.ends_piece, printed_meters([system])[0] is not None
    if (system.stacks[0].number or 0) > 1 and not metered:  # the bars count on
        return False
    indented = same_page and system.lines[0].staff.left - before.lines[0].staff.left > INDENT
    if system.credits.title and system.credits.title != last_title:
        # At the top of a page, the words may be a running head.
        return (metered or final or closing.ends_repeat) if same_page else final or (metered and closing.ends_section)
    ends_at_fine = any(placed.jump is Jump.FINE for line in before.lines for placed in line.directions)
    return not ends_at_fine and ((final and (metered or indented)) or (closing.ends_repeat and metered and indented))


def _names_section(system: System) -> bool:
    """A trio or a coda is set like a piece, but the jumps lead to it and back."""
    top, opening = system.lines[0], system.stacks[0]
    texts = [system.credits.title, *(word.text for word in system.names)]
    texts += [placed.direction.text for placed in top.directions if placed.x < opening.right]
    has_coda_sign = any(sign.name == "coda" and sign.x < opening.right for sign in top.signs)
    return has_coda_sign or any(map(names_section, texts))
