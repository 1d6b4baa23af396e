"""Options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from omrnet.errors import OmrnetError
from omrnet.export.formats import TEMPO_RANGE, Format
from omrnet.notation.score import ScorePitch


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
