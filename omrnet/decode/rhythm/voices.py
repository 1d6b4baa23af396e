"""Which voice takes a chord, and what gaps, crossings and early endings cost."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from omrnet.decode.rhythm.model import Expectation, Item
from omrnet.decode.rhythm.tuplets import TupletCandidate
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Spaces
from omrnet.notation.score import Stem

MAX_VOICES = 4  # to a staff
BROKEN_BEAM: Cost = 3.0  # a gap or an overlap under one beam
HOLE: Cost = 2.2  # nothing at all in a staff for a while
VOICE_GAP: Cost = 0.8  # a voice is silent without a rest, while another goes on
NEW_VOICE: Cost = 0.2
SAME_STEMS: Cost = 1.0  # two voices at once whose stems point the same way
STEM_TURN: Cost = 0.15
CROSSING: Cost = 0.6  # a voice goes on in the part's other staff
VOICE_STOPS: Cost = 0.3  # a second voice ends before the bar does
SHORT_BAR: Cost = 1.3  # where a pickup or half a bar may stand


class Voice(NamedTuple):
    line: int
    part: int
    end: int
    direction: Stem | None
    beam: int | None
    y: Spaces
    tuplet: TupletCandidate | None  # while one is open, the voice takes nothing else


def voices_for(voices: Mapping[int, Voice], new: int, item: Item, onset: int) -> Iterator[tuple[int, Cost]]:
    """Which of a part's ``voices`` could take a chord at an onset. A further voice would have the index ``new``."""
    chord = item.chord
    under_its_beam = (
        [] if chord.beam is None else [i for i, v in voices.items() if v.beam == chord.beam and not v.tuplet]
    )
    beamed = under_its_beam[0] if under_its_beam else None
    if beamed is not None and voices[beamed].end <= onset:
        yield beamed, BROKEN_BEAM * (voices[beamed].end < onset)
        return
    broken = BROKEN_BEAM * (beamed is not None)
    own = [i for i, voice in voices.items() if voice.line == item.line]
    sounding = [voices[i] for i in own if voices[i].end > onset]
    clash = SAME_STEMS * any(voice.direction is chord.direction is not None for voice in sounding)

    def strangeness(index: int) -> tuple[Cost, Spaces]:
        voice = voices[index]
        cost = BROKEN_BEAM / 2 * (voice.beam is not None and not chord.rest)
        if voice.end < onset:
            cost += VOICE_GAP if any(voices[i].end >= onset for i in own) else HOLE
        turns = len(own) > 1 and chord.direction and voice.direction and voice.direction is not chord.direction
        return cost + STEM_TURN * bool(turns), abs(voice.y - item.y)

    if free := [i for i in own if voices[i].end <= onset and not voices[i].tuplet]:
        (cost, _), index = min([(strangeness(i), i) for i in free])
        yield index, broken + cost + clash / 2
        if cost < VOICE_GAP:
            return
    if len(own) < MAX_VOICES and len(voices) < 2 * MAX_VOICES:
        late = 0 if onset == 0 else VOICE_GAP if sounding else HOLE
        yield new, broken + late + clash + NEW_VOICE * bool(own)
    for index, voice in voices.items():
        if voice.line != item.line and voice.end == onset and voice.beam is None and not voice.tuplet:
            yield index, broken + CROSSING
            break
    if not own and onset:  # every voice of the part is taken, so one must be interrupted
        yield from ((i, HOLE + CROSSING) for i, v in voices.items() if v.end < onset and not v.tuplet)


def closing_cost(ended: tuple[Voice, ...], meter: int | None, expected: Expectation) -> Cost:
    """For the staves and voices that end too soon. Those that run over have paid already."""
    if expected.must_take_time and not ended:
        return 2 * expected.mismatch
    longest = max((voice.end for voice in ended), default=0)
    short_is_fine = meter is None or (expected.may_be_short and longest < meter)
    full = longest if short_is_fine or meter is None else meter
    cost = 0.0 if full == meter or meter is None else SHORT_BAR
    ends: dict[int, int] = {}
    for voice in ended:
        cost += VOICE_STOPS * (voice.end < full)
        ends[voice.line] = max(voice.end, ends.get(voice.line, 0))
    return cost + sum(expected.mismatch * (end < full) + HOLE * (full < end < longest) for end in ends.values())
