"""What a bar of the score is, where its players' bars do not all say the same."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from omrnet.combine.part_bars import PartBar
from omrnet.notation.score import Bar, Barline, Heading

_VOTED = (
    "meter", "barline", "repeat_start", "repeat_end", "ending", "later_endings", "ending_hooked", "times", "unmetered",
    "fermata",
)  # fmt: skip


def agreed_bar(own: Sequence[PartBar], before: Bar | None) -> Bar:
    """Of equal votes, a sign that was seen beats none. The bar is as long as its longest player's."""
    bars = [each.bar for each in own]
    bar = replace(bars[0], **{name: _most_usual([getattr(each, name) for each in bars]) for name in _VOTED})
    headings = [each.heading for each in bars if each.heading]
    opens_piece = before is not None and 2 * len(headings) >= len(bars)
    heading = (
        Heading(*(_most_usual([getattr(h, name) for h in headings]) for name in ("title", "composer")))
        if opens_piece
        else None
    )
    played = [each.bar.length for each in own if not each.is_silent or _has_values(each)]
    bar = replace(
        bar,
        length=max(played, default=bar.meter.length),
        heading=heading,
        meter_printed=before is None or opens_piece or bar.meter != before.meter,
        jumps=_most_usual([each.jumps for each in bars if each.jumps] or [()]),
        multi_rest=0,
        system=0,
        printed_number=None,
    )
    if before is None or opens_piece:
        return replace(bar, number=0 if bar.length < bar.meter.length else 1)
    return replace(bar, number=before.number + (not _completes(before, bar)))


def _has_values(own: PartBar) -> bool:
    return any(event.value for measure in own.measures for event in measure.events)


def _completes(before: Bar, bar: Bar) -> bool:
    return before.number > 0 and before.length + bar.length == bar.meter.length


def _most_usual(values: Sequence[Any]) -> Any:
    counts = Counter(values)
    return max(counts, key=lambda value: (counts[value], bool(value) and value is not Barline.SINGLE))
