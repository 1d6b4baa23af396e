"""Keeping all that an edit is not about: the rhythm of its bar, and the other heads."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from omrnet.corrections.kinds import StatedRhythm
from omrnet.decode.rhythm.kept import keep
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.errors import EditError
from omrnet.notation.layout import Head
from omrnet.notation.stated_rhythm import KeptRhythm
from omrnet.notation.symbol import Pin
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.session.drafts import Draft
from omrnet.review.session.scanned_pages import KeptSide
from omrnet.review.session.sites import Site


def keep_rhythm(draft: Draft, editor: SymbolEditor, bar: int, released: Iterable[int] | None = None) -> None:
    """``released`` has the signs whose chords get another value."""
    if (timed := draft.timing_of(bar)) is None or draft.sites[bar].side is not editor.side:
        return
    kept = as_it_is(timed)
    if released is not None:  # the earlier rhythm stays known, for the opposite edit to lead back to
        kept = timed.rhythm.kept or kept
        kept = replace(kept, released=tuple(sorted({*kept.released, *released})))
    state_rhythm(editor, draft.sites[bar], kept)


def as_it_is(timed: TimedBar) -> KeptRhythm:
    place = timed.place
    return keep(timed.rhythm, place.system.lines, place.stack, None if timed.unmetered else timed.meter.length)


def confirming(kept: KeptRhythm, lines: Iterable[int]) -> KeptRhythm:
    return replace(kept, confirmed=tuple(sorted({*kept.confirmed, *lines})))


def state_rhythm(editor: SymbolEditor, site: Site, kept: KeptRhythm) -> None:
    line = site.system.lines[0]
    editor.restate(StatedRhythm(editor.bar(line, site.stack), kept), line, site.stack)


def timing_of(draft: Draft, bar: int) -> TimedBar:
    if bar >= len(draft.sites):
        raise EditError("there is no such bar")
    if timed := draft.timing_of(bar):
        return timed
    raise EditError("mend the bar that omrnet failed on first")


def confirm_bar(draft: Draft, bar: int) -> SymbolEditor:
    kept, site = as_it_is(timing_of(draft, bar)), draft.sites[bar]
    editor = SymbolEditor(draft, site.side)
    state_rhythm(editor, site, replace(confirming(kept, range(len(site.system.lines))), words_confirmed=True))
    return editor


def with_other_heads_kept(editor: SymbolEditor) -> KeptSide:
    """Finish an edit of one note. Heads vouch for and against each other, so others may come, go or move with it."""
    side = editor.finish()
    before, after = _heads(editor.side), _heads(side)
    untouched = {each.id for each in editor.side.symbols if editor.symbols.get(each.id) == each}
    risen = (after.keys() - before.keys()) & untouched
    moved = [old for id, old in before.items() if id in untouched and _place(after.get(id)) != _place(old)]
    editor.remove(*risen)
    for head in moved:
        editor.put(head.sign.id, head.sign.name, head.sign.box, Pin(head.staff.middle, head.step))
    return editor.finish() if risen or moved else side


def _heads(side: KeptSide) -> dict[int, Head]:
    chords = (chord for system in side.systems for line in system.lines for chord in line.chords + line.cues)
    return {head.sign.id: head for chord in chords for head in chord.heads if not head.fret}


def _place(head: Head | None) -> tuple[float, int] | None:
    return (head.staff.middle, head.step) if head else None
