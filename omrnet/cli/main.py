"""The ``omrnet`` program."""

from __future__ import annotations

from typing import Annotated

import typer

from omrnet.cli.dataset import align, check
from omrnet.cli.evaluate import evaluate
from omrnet.cli.export import export
from omrnet.cli.infer import infer
from omrnet.cli.options import GroupedCommand
from omrnet.cli.serve import serve
from omrnet.process import tune_for_reading

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command(cls=GroupedCommand)(infer)
app.command()(serve)
app.command(cls=GroupedCommand)(export)
app.command("eval")(evaluate)
dataset = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Work with labelled datasets.")
dataset.command()(check)
dataset.command()(align)
app.add_typer(dataset, name="dataset")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"omrnet {version('omrnet')}")
        raise typer.Exit


@app.callback()
def main(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Read music from scans, PDFs and photos."""
    tune_for_reading()
