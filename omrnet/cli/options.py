"""Options that several commands share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from omrnet.errors import OmrnetError
from omrnet.export.formats import TEMPO_RANGE, Format
from omrnet.notation.score import ScorePitch

_GROUPS = {
    "What to read": ("pages", "join", "combine", "text", "model", "tuning", "pitch", "names"),
    "What to write": ("output", "formats", "split", "overwrite", "stages"),
    "Arranging": ("transpose", "parts", "each_part", "bars"),
    "Sound": ("tempo", "feature", "count_in", "soundfont"),
    "Batches": ("jobs", "skip_existing", "summary", "cluster"),
}


class GroupedCommand(TyperCommand):
    """Its help lists the options by their jobs."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        records = {each.name: record for each in self.get_params(ctx) if (record := each.get_help_record(ctx))}
        groups = {title: [records.pop(name) for name in names if name in records] for title, names in _GROUPS.items()}
        help = [records.pop("help")]
        for title, own in {"Arguments": list(records.values()), **groups, "Help": help}.items():
            if own:
                with formatter.section(title):
                    formatter.write_dl(own)


def names_of(wishes: Sequence[str] | None) -> tuple[tuple[str, str], ...]:
    if wrong := [wish for wish in wishes or () if not all(map(str.strip, wish.partition("=")))]:
        raise typer.BadParameter(f'{wrong[0]!r} names no part; write it like "2=Alto"', param_hint="--name")
    return tuple((part.strip(), name.strip()) for part, _, name in (wish.partition("=") for wish in wishes or ()))


def bars_of(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    found = re.fullmatch(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", text)
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise typer.BadParameter(f"{text!r} is no bar or range of bars; write it like 17-32", param_hint="--bars")
    return int(found[1]), int(found[2] or found[1])


def _checked_transposition(text: str | None) -> str | None:
    if text is not None:
        from omrnet.arrange.intervals import parse_transposition

        try:
            parse_transposition(text)
        except OmrnetError as error:
            raise typer.BadParameter(str(error)) from None
    return text


Formats = Annotated[
    list[Format] | None, typer.Option("--format", "-f", help="What to write; may be repeated.  [default: musicxml]")
]
Tempo = Annotated[
    float | None,
    typer.Option(
        min=TEMPO_RANGE[0],
        max=TEMPO_RANGE[1],
        help="Opening quarter notes a minute, for MIDI and audio.  [default: as printed, or 100]",
    ),
]


def _checked_tuning(text: str | None) -> str | None:
    if text is not None:
        from omrnet.notation.tablature import Tuning

        try:
            Tuning.parse(text)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None
    return text


TabTuning = Annotated[
    str | None,
    typer.Option(
        metavar="NOTES",
        callback=_checked_tuning,
        help='A tablature\'s strings from the bottom line up, as "D2 A2 D3 G3 B3 E4".  [default: as printed]',
    ),
]
Pitch = Annotated[
    ScorePitch | None,
    typer.Option(help="Whether the score is in C or transposed.  [default: as its words, keys or harmony tell]"),
]
Transpose = Annotated[
    str | None,
    typer.Option(
        metavar="INTERVAL|KEY", callback=_checked_transposition, help="Such as M2, -m3 or P8; or a key, as Eb or F#m."
    ),
]
Parts = Annotated[
    list[str] | None,
    typer.Option("--part", metavar="NAME|N", help="Write only this part, or a voice as 1:2 or alto; may be repeated."),
]
Names = Annotated[
    list[str] | None,
    typer.Option("--name", metavar="PART=NAME", help='Name a part, and so its instrument: "2=Alto"; may be repeated.'),
]
EachPart = Annotated[bool, typer.Option("--each-part", help="Write a file for every part or singer: STEM.alto.pdf.")]
Bars = Annotated[str | None, typer.Option(metavar="17-32", help="Write only these bars.")]
Feature = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME|N|each", help="Play this part or voice loud and the others soft; 'each' makes a track for each."
    ),
]
CountIn = Annotated[bool, typer.Option("--count-in", help="Click a bar before the music.")]
Soundfont = Annotated[
    str | None,
    typer.Option(metavar="FILE", help="Instruments for wav and mp3, or 'none'.  [default: an installed SoundFont]"),
]
Split = Annotated[bool, typer.Option("--split", help="Write each piece by itself: STEM.1.musicxml and so on.")]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", readable=False, help="Where to write.")]
Overwrite = Annotated[
    bool, typer.Option("--overwrite", help="Replace files of the same name, even if edited or not omrnet's.")
]
Text = Annotated[bool, typer.Option(help="Read titles, lyrics and other words.")]
Model = Annotated[
    str | None,
    typer.Option(
        metavar="BUNDLE",
        help="A bundle's folder, shipped/handwriting, runs:/ID, models:/NAME/VERSION or models:/NAME@ALIAS.",
    ),
]
