"""Options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", readable=False, help="Where to write.")]
Text = Annotated[bool, typer.Option(help="Read titles, lyrics and other words, if the [text] extra is installed.")]
Model = Annotated[
    str | None,
    typer.Option(metavar="BUNDLE", help="A bundle's folder, or an MLflow URI: runs:/ID, models:/NAME/VERSION."),
]
