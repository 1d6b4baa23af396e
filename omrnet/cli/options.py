"""Options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from omrnet.export.formats import TEMPO_RANGE, Format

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
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", readable=False, help="Where to write.")]
Text = Annotated[bool, typer.Option(help="Read titles, lyrics and other words, if the [text] extra is installed.")]
Model = Annotated[
    str | None,
    typer.Option(
        metavar="BUNDLE",
        help="A bundle's folder, shipped/handwriting, runs:/ID, models:/NAME/VERSION or models:/NAME@ALIAS.",
    ),
]
