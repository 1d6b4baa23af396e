"""MusicXML tells overlapping slurs apart by small numbers, which are used again and again."""

from __future__ import annotations

from dataclasses import replace

from omrnet.notation.score import Event, Part

MAX_OPEN = 6  # version 4.0 allows 16, but MuseScore 3 calls a file with more than 6 invalid


def with_small_slur_numbers(part: Part) -> Part:
    """Give each slur the lowest number that is free in the order of the file: bar by bar, then voice by voice."""
    open_slurs: dict[int, int | None] = {}

    def renumbered(event: Event) -> Event:
        slurs = []
        for slur in sorted(event.slurs, key=lambda slur: slur.starts):
            if slur.number in open_slurs:
                number = open_slurs.pop(slur.number)
            else:
                number = open_slurs[slur.number] = min(set(range(MAX_OPEN)) - set(open_slurs.values()), default=None)
            slurs += [] if number is None else [replace(slur, number=number)]
        return replace(event, slurs=tuple(slurs)) if event.slurs else event

    measures = (
        replace(m, events=tuple(map(renumbered, sorted(m.events, key=lambda e: e.voice)))) for m in part.measures
    )
    return replace(part, measures=tuple(measures))
