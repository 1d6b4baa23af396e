"""Tablature: a fret's pitch waits for the tuning, which the staff above, the page's words or custom give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.build.tablature.doubling import joined, open_strings
from omrnet.decode.build.tablature.legato import with_legato
from omrnet.decode.build.tablature.tuning import assumed_warning, fitted, tuned
from omrnet.notation.instruments import Instrument
from omrnet.notation.layout import SystemStaff
from omrnet.notation.score import Part
from omrnet.notation.tunings import instruments_for, printed_capo, printed_tuning


def with_tablatures(parts: Sequence[Part], lines: Sequence[Sequence[SystemStaff]]) -> tuple[list[Part], list[str]]:
    """And warnings. ``lines`` has those of each part."""
    finished: list[Part] = []
    warnings = []
    for part, own in zip(parts, lines, strict=True):
        if not (own := [line for line in own if line.staff.has_strings]):
            finished.append(part)
            continue
        above = finished[-1] if finished and finished[-1].staves == 1 and not finished[-1].setups else None
        strings = max(line.staff.lines for line in own)
        stated = next((t for line in own if (t := line.stated_tuning) and len(t.strings) == strings), None)
        words = [part.name, *dict.fromkeys(text for line in own for text in line.tuning_words)]
        part = with_legato(part)
        if above and (heard := open_strings(above, part)):
            tuning, instrument = fitted(heard, strings, [above.name, *words])
            above, part = (replace(each, instrument=instrument) for each in (above, part))
            both = joined(above, tuned(part, 0, tuning), own[0].profile)
            finished[-1] = tuned(both, 1, stated) if stated else both
            continue
        usual, printed = instruments_for(strings, words)[0], printed_tuning(strings, words)
        tuning = stated or replace(printed or usual.tuning, capo=printed_capo(words))
        if not (stated or printed):
            warnings.append(assumed_warning(tuning))
        finished.append(tuned(replace(part, instrument=Instrument(usual.program)), 0, tuning))
    return finished, warnings
