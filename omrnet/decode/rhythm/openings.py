"""Where a chord could begin after what has been read so far, and in which voice. None of it depends on its value."""

from __future__ import annotations

from omrnet.decode.rhythm.columns import COLUMN, DISPLACEMENT, Column, alignment_cost
from omrnet.decode.rhythm.model import Item
from omrnet.decode.rhythm.voices import Voice, voices_for
from omrnet.notation.evidence import Cost


class Openings:
    """For one chord and one hypothesis. It looks through all the voices once, so that each duration need not."""

    __slots__ = ("_count", "_kin", "_late_ends", "_misalignments", "_now", "_takers", "columns", "item", "reach")

    def __init__(self, voices: tuple[Voice, ...], columns: tuple[Column, ...], item: Item) -> None:
        chord, now = item.chord, columns[-1].onset if columns else 0
        self.item, self.columns, self._now, self._count = item, columns, now, len(voices)
        self._kin = {index: voice for index, voice in enumerate(voices) if voice.part == item.part}
        self._takers: dict[int, list[tuple[int, Cost]]] = {}
        self.reach = 0  # of its line so far
        self._late_ends = []
        onsets = set()
        for voice in self._kin.values():
            if voice.line == item.line:
                onsets.add(voice.end)
                self.reach = max(self.reach, voice.end)
                if chord.direction and voice.direction is not chord.direction and voice.end > now:
                    self._late_ends.append(voice.end)
            elif voice.beam is not None and voice.beam == chord.beam:
                onsets.add(voice.end)
        onsets = onsets or {0}
        onsets.update([column.onset for column in columns if chord.x - column.x < COLUMN + 2 * DISPLACEMENT])
        onsets.update(sorted({voice.end for voice in voices if voice.end > now})[:2])
        self._misalignments = {onset: alignment_cost(columns, item, onset) for onset in onsets}

    def onsets(self, run: int) -> dict[int, Cost]:
        """Each with the cost of its place on the page. ``run`` is the time from the chord to the end of its beam.

        A voice that enters late, with no rest before it, usually ends with the note that it enters under.
        """
        late = [end - run for end in self._late_ends if end - run > self._now]
        if not late:
            return self._misalignments
        return self._misalignments | {onset: alignment_cost(self.columns, self.item, onset) for onset in late}

    def takers(self, onset: int) -> list[tuple[int, Cost]]:
        """The voices that could take the chord then, each with its cost."""
        if onset not in self._takers:
            self._takers[onset] = list(voices_for(self._kin, self._count, self.item, onset))
        return self._takers[onset]
