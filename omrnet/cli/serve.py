"""``omrnet serve``: the review page."""

from __future__ import annotations

import ipaddress
import secrets
import socket
import threading
import webbrowser
from contextlib import closing
from pathlib import Path
from typing import Annotated
from urllib.parse import urlencode

import typer

from omrnet.cli.options import Model, Soundfont, Text
from omrnet.errors import OmrnetError
from omrnet.export.sound.soundfonts import chosen_soundfont

NEEDS = ("fastapi", "uvicorn", "python_multipart", "verovio")
PHONE_NEEDS = ("ifaddr", "segno")
LOOPBACK = "127.0.0.1"
TOKEN_BYTES = 16
_EVERYWHERE = {"0.0.0.0": LOOPBACK, "::": "::1"}  # each with the way to it from this computer


def _checked_token(token: str | None) -> str | None:
    if token is not None and not (token.strip() and token.isprintable()):
        raise typer.BadParameter("it must be printable text, and not empty")
    return token


def serve(
    file: Annotated[
        Path | None, typer.Argument(readable=False, help="An image, a PDF or a saved reading, to open at once.")
    ] = None,
    host: Annotated[str | None, typer.Option(help=f"The address to listen on.  [default: {LOOPBACK}]")] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8440,
    work: Annotated[Path, typer.Option(metavar="DIR", help="Where your work is kept.")] = Path("~/omrnet-work"),
    browser: Annotated[bool, typer.Option(help="Open the page in your browser.")] = True,
    model: Model = None,
    text: Text = True,
    phone: Annotated[
        bool, typer.Option("--phone", help="Listen on the home network, under a token, and print a QR code to scan.")
    ] = False,
    token: Annotated[
        str | None,
        typer.Option(envvar="OMRNET_TOKEN", callback=_checked_token, help="A secret that every request must bring."),
    ] = None,
    soundfont: Soundfont = None,
) -> None:
    """See, hear and mend readings on a local web page."""
    from importlib.util import find_spec

    from omrnet.cli.terminal import Terminal

    terminal = Terminal()
    try:
        if not all(map(find_spec, NEEDS + PHONE_NEEDS * phone)):
            raise OmrnetError("the review page needs omrnet's [review] extra: pip install '.[review]'")
        import uvicorn

        from omrnet.review.server.app import make_app
        from omrnet.review.session.scanner import Scanner
        from omrnet.review.session.work_folder import WorkFolder

        chosen_soundfont(soundfont)
        if phone:
            from omrnet.review.server.phone import home_address, qr_lines

            token = token or secrets.token_urlsafe(TOKEN_BYTES)
            at_home = host if host and host not in _EVERYWHERE else home_address()
        host = host or (at_home if phone else LOOPBACK)
        listener = _listen(host, port)
        work_folder = WorkFolder(work.expanduser(), Scanner(model, text))
        opened = f"#{work_folder.add_path(file)}" if file else ""
    except OmrnetError as error:
        terminal.fail(str(error))
        raise typer.Exit(1) from None
    bound, port = listener.getsockname()[:2]
    address = _address(_EVERYWHERE.get(host, host), port, token) + opened
    terminal.tell(f"The review page is at {address}")
    if phone:
        terminal.draw(qr_lines(for_phone := _address(at_home, port, token) + opened))
        terminal.tell(f"Scan that with a phone on the same network, or open {for_phone}")
    if not token and not ipaddress.ip_address(bound).is_loopback:
        terminal.warn(f"anyone who can reach {host} can read and delete your work; --token keeps them out")
    terminal.tell(f"Your work is kept in {work_folder.root}. Ctrl-C stops the server.")
    if browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    app = make_app(work_folder, host, token, soundfont)
    with closing(work_folder):
        uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])


def _address(host: str, port: int, token: str | None) -> str:
    query = f"?{urlencode({'token': token})}" if token else ""
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/{query}"


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise OmrnetError(
            f"{host}:{port}: cannot listen there: {error.strerror}; choose another with --port"
        ) from error
