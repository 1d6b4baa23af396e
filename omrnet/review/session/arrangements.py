"""Keeping a reading in the key, and to the parts, that it was saved in, while its page is mended as printed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from omrnet.arrange import arranged
from omrnet.arrange.intervals import Interval, name_of_interval
from omrnet.notation.pitch import Pitch
from omrnet.notation.score import Score
from omrnet.reading import Reading, restated
from omrnet.result import Arrangement


def rearranged(printed: Reading, arrangements: Sequence[Arrangement]) -> Reading:
    for each in arrangements:
        printed = arranged(restated(printed, each.tuning, each.pitch, each.names), each)
    return printed


def arrangements_of(saved: Reading, printed: Score) -> tuple[Arrangement, ...]:
    """Before release 0.3.0 a reading did not say that it was transposed, but its notes do."""
    if saved.arrangements:
        return saved.arrangements
    ours, theirs = _pitches(printed), _pitches(saved.score)
    pairs = ((ours[symbol], pitch) for symbol, pitch in theirs.items() if symbol in ours)
    moves = Counter(Interval(now.degree - was.degree, now.midi - was.midi) for was, now in pairs)
    is_as_printed = 10 * moves[Interval(0, 0)] >= moves.total()  # a later release may read some clef or key otherwise
    name = None if is_as_printed else name_of_interval(moves.most_common(1)[0][0])
    return (Arrangement(name),) if name else ()


def _pitches(score: Score) -> dict[int, Pitch]:
    events = (event for part in score.parts for measure in part.measures for event in measure.events)
    return {
        note.symbols[0]: note.pitch for event in events for note in event.sounding if note.symbols and not note.drum
    }
