"""``<measure-style>``: which written-out notes were printed as a repeat sign, or as slashes."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.export.musicxml.elements import Element, add
from omrnet.notation.heads import HeadShape
from omrnet.notation.score import Event, Measure, Part, Repeat, Stem


def write_bar_repeats(attributes: Element, part: Part, index: int) -> None:
    """A run of repeated bars starts at its first bar, and stops at the first after it."""
    for staff in range(part.staves):
        now, before = (_bars_repeated(part.measures[i], staff) if i >= 0 else 0 for i in (index, index - 1))
        if before and now != before:
            add(add(attributes, "measure-style", number=staff + 1), "measure-repeat", type="stop")
        if now and now != before:
            add(add(attributes, "measure-style", number=staff + 1), "measure-repeat", now, type="start")


def write_beat_repeat(measure: Element, voice: Sequence[Event], index: int) -> None:
    """Start or stop a run of repeated beats before ``voice[index]``, which may be the end of the voice."""
    before, now = (0 <= i < len(voice) and voice[i].repeat is Repeat.BEAT for i in (index - 1, index))
    if before != now:
        event = voice[index if now else index - 1]
        style = add(add(measure, "attributes"), "measure-style", number=event.staff + 1)
        slashes = max(1, event.value.flags) if now and event.value else None
        add(style, "beat-repeat", type="start" if now else "stop", slashes=slashes)


def write_slashes(measure: Element, voice: Sequence[Event], index: int) -> None:
    """Start or stop a run of slashes before ``voice[index]``, which may be the end of the voice."""
    before, now = (0 <= i < len(voice) and _is_slash(voice[i]) for i in (index - 1, index))
    if before != now:
        event = voice[index if now else index - 1]
        style = add(add(measure, "attributes"), "measure-style", number=event.staff + 1)
        add(style, "slash", type="start" if now else "stop", use_stems="no" if event.stem is Stem.NONE else "yes")


def _is_slash(event: Event) -> bool:
    return bool(event.notes) and not event.repeat and all(note.shape is HeadShape.SLASH for note in event.notes)


def _bars_repeated(measure: Measure, staff: int) -> int:
    return max((event.repeat.bars for event in measure.events if event.staff == staff and event.repeat), default=0)
