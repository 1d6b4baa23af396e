"""A person's word on what no single sign decides. Like a stated key, it is kept as a symbol that stands for no ink.

A remark on a note has the very box of that note's head or rest. One on a bar or a staff lies within it.
"""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple


class Topic(StrEnum):
    """Each with the details that follow it in a symbol's name."""

    TIE = "statedTie"
    SLUR = "statedSlur"  # a number that its two ends share
    TUPLET = "statedTuplet"  # actual, normal and a number that its notes share; or nothing, for no tuplet
    VOICE = "statedVoice"  # from 0, within the staff
    LYRIC = "statedLyric"  # the verse
    CHORD = "statedChord"  # the onset
    CREDIT = "statedCredit"  # the score's field
    NAME = "statedName"
    PITCH = "statedPitch"  # whether the score is at concert pitch or transposed
    TRACK = "statedTrack"  # the staff of the score, from 0
    BRACE = "statedBrace"  # its turn among these, and whether the staves above and below are of the same part

    ENDING = "statedEnding"  # the passes on which the bar is played; or nothing, for no ending
    TIMES = "statedTimes"  # the count of the repeat that the bar ends
    SLASHES = "statedSlashes"  # whether those of the bar repeat a beat
    PIECE = "statedPiece"  # whether one begins with the line
    NO_BAR_LINE = "statedNoBarLine"  # at its very place


ON_NOTES = (Topic.TIE, Topic.SLUR, Topic.TUPLET, Topic.VOICE, Topic.LYRIC)
_TOPICS = {topic.value: topic for topic in Topic}


class Remark(NamedTuple):
    topic: Topic
    details: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return ":".join((self.topic, *self.details))

    @property
    def numbers(self) -> tuple[int, ...]:
        return tuple(int(detail) for detail in self.details if detail.isdecimal())


def remark(topic: Topic, *details: object) -> Remark:
    return Remark(topic, tuple(map(str, details)))


def remark_of(name: str) -> Remark | None:
    """
    >>> remark_of("statedTuplet:3:2:7").numbers, remark_of("gClef")
    ((3, 2, 7), None)
    """
    if not name.startswith("stated"):
        return None
    head, *details = name.split(":")
    return Remark(_TOPICS[head], tuple(details)) if head in _TOPICS else None
