"""The ``omrnet`` program."""

from __future__ import annotations

from typing import Annotated

import typer

from omrnet.cli.infer import infer

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(infer)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"omrnet {version('omrnet')}")
        raise typer.Exit


@app.callback()
def main(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Read printed music from scans, PDFs and photos."""
