"""``omrnet serve``: the review page."""

from __future__ import annotations

import socket
import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from omrnet.cli.options import Model, Text
from omrnet.errors import OmrnetError

NEEDS = ("fastapi", "uvicorn", "python_multipart", "verovio")


def serve(
    file: Annotated[
        Path | None, typer.Argument(readable=False, help="An image, a PDF or a saved reading, to open at once.")
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on. There is no login.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8440,
    work: Annotated[Path, typer.Option(metavar="DIR", help="Where your work is kept.")] = Path("~/omrnet-work"),
    browser: Annotated[bool, typer.Option(help="Open the page in your browser.")] = True,
    model: Model = None,
    text: Text = True,
) -> None:
    """See, hear and mend readings on a local web page."""
    from importlib.util import find_spec

    from omrnet.cli.terminal import Terminal

    terminal = Terminal()
    try:
        if not all(map(find_spec, NEEDS)):
            raise OmrnetError("the review page needs omrnet's [review] extra: pip install '.[review]'")
        import uvicorn

        from omrnet.review.app import make_app
        from omrnet.review.scanner import Scanner
        from omrnet.review.work_folder import WorkFolder

        listener = _listen(host, port)
        work_folder = WorkFolder(work.expanduser(), Scanner(model, text))
        opened = f"#{work_folder.add_path(file)}" if file else ""
    except OmrnetError as error:
        terminal.fail(str(error))
        raise typer.Exit(1) from None
    shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    address = f"http://{shown}:{listener.getsockname()[1]}/{opened}"
    terminal.tell(f"The review page is at {address}")
    terminal.tell(f"Your work is kept in {work_folder.root}. Ctrl-C stops the server.")
    if browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    uvicorn.Server(uvicorn.Config(make_app(work_folder, host), log_level="warning")).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise OmrnetError(
            f"{host}:{port}: cannot listen there: {error.strerror}; choose another with --port"
        ) from error
