"""What can be taken from a score, and the names and numbers to ask for it by."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass

from omrnet.arrange.voices import Voice, share_of, voices_of
from omrnet.decode.build.names import sings
from omrnet.errors import OutputError
from omrnet.notation.score import Note, Score

CHOIR = ("Soprano", "Alto", "Tenor", "Bass")


@dataclass(frozen=True, slots=True)
class Choice:
    """A whole part, whose ``number`` is such as "2"; or one voice of it, such as "2:1"."""

    number: str
    name: str
    part: int
    voice: Voice | None = None

    def __str__(self) -> str:
        return f"{self.number} ({self.name})" if self.name else self.number


def choices_of(score: Score) -> list[Choice]:
    """Each part, followed by its voices if it has several. The four voices of a hymn have their usual names."""
    voices = [voices_of(part, score.bars) for part in score.parts]
    every = [voice for own in voices for voice in own]
    is_hymn = len(every) >= len(CHOIR) and all(voice.shared for voice in every[: len(CHOIR)])
    names = iter(CHOIR if is_hymn else ())
    choices = []
    for index, (part, own) in enumerate(zip(score.parts, voices, strict=True)):
        choices.append(Choice(str(index + 1), part.name, index))
        if len(own) > 1:
            choices += [Choice(f"{index + 1}:{n}", next(names, ""), index, voice) for n, voice in enumerate(own, 1)]
    return choices


def chosen_by(wish: str | int, choices: list[Choice]) -> list[Choice]:
    """By number; or else all that have that name; or else all whose name holds those words, as "Violin II" does."""
    text = str(wish).strip()
    if numbered := [choice for choice in choices if choice.number == text]:
        return numbered
    if named := _named(text, choices):
        return named
    part, _, voice = text.rpartition(":")
    wholes = [choice for choice in choices if choice.voice is None]
    for whole in [choice for choice in wholes if choice.number == part] or _named(part, wholes):
        own = [choice for choice in choices if choice.part == whole.part]
        if voice.isdecimal() and 1 <= int(voice) <= len(voices := own[1:] or own):
            return [voices[int(voice) - 1]]
    raise OutputError(f"there is no part {text!r}; there are {', '.join(map(str, choices))}")


def _named(text: str, choices: list[Choice]) -> list[Choice]:
    wanted = _plain(text)
    if not wanted or wanted.isdecimal():
        return []
    same = [choice for choice in choices if _plain(choice.name) == wanted]
    same = [choice for choice in same if choice.voice is None] or same
    return same or [choice for choice in choices if ":" not in text and f" {wanted} " in f" {_plain(choice.name)} "]


def _plain(name: str) -> str:
    """Without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", name.replace("♭", "b").casefold())
    return " ".join(re.findall(r"\w+", "".join(each for each in letters if not unicodedata.combining(each))))


def lines_of(score: Score) -> list[Choice]:
    """What each player or singer has: a part; or its voices, where two singers share each staff."""
    choices, lines = choices_of(score), []
    for index, part in enumerate(score.parts):
        whole, *voices = (choice for choice in choices if choice.part == index)
        is_sung = sings(part) or any(voice.name for voice in voices)
        lines += voices if voices and is_sung and all(v.voice and v.voice.shared for v in voices) else [whole]
    return lines


def choices_of_notes(score: Score) -> dict[tuple[int, tuple[int, Note] | None], list[str]]:
    """The numbers of the voices that sing each note, by its part and its bar, in the parts that have several."""
    voices: dict[tuple[int, tuple[int, Note] | None], list[str]] = defaultdict(list)
    for choice in choices_of(score):
        for index, (bar, measure) in enumerate(zip(score.bars, score.parts[choice.part].measures, strict=True)):
            shares = share_of(choice.voice, measure, bar.length) if choice.voice else ()
            for note in {note for _, notes in shares for note in notes}:
                voices[choice.part, (index, note)].append(choice.number)
    return voices
