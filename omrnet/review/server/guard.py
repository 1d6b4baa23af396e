"""What keeps other web sites, and those who lack its token, away from the server."""

from __future__ import annotations

import ipaddress
import re
import socket
from collections.abc import Awaitable, Callable, Coroutine

from fastapi import Request, Response
from fastapi.responses import JSONResponse, PlainTextResponse
from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException

from omrnet.pages.limits import MAX_PAGES
from omrnet.review.server.tokens import Token

MAX_FILES = MAX_PAGES  # in one upload: a book may come as a file for each page
MAX_UPLOAD = 200_000_000  # bytes in one upload
MAX_MESSAGE = 10_000  # bytes in any other request
UPLOAD_ROUTE = re.compile("/api/works(/[0-9a-f]+/pages)?")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+))(?::\d+)?")
_HEADERS = {
    # Verovio's SVG brings its own styles and font.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; font-src data:; "
    "frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Guard:
    """``host`` is the address that the server listens on. With a ``token``, every request must bring that."""

    def __init__(self, host: str, token: str | None = None) -> None:
        self._token = Token(token) if token else None
        self._everywhere = host in ("0.0.0.0", "::")
        self._names = {"localhost", "127.0.0.1", "::1", host.lower()}
        if self._everywhere:
            self._names |= {name := socket.gethostname().lower(), f"{name}.local"}

    async def __call__(self, request: Request, go_on: Callable[[Request], Awaitable[Response]]) -> Response:
        response: Response
        if refusal := self._refusal(request):
            status, why = refusal
            is_for_a_person = "text/html" in request.headers.get("accept", "")
            response = PlainTextResponse(why, status) if is_for_a_person else JSONResponse({"error": why}, status)
        else:
            response = (self._token and self._token.welcome(request)) or await go_on(request)
        response.headers.update(_HEADERS)
        return response

    def _refusal(self, request: Request) -> tuple[int, str] | None:
        headers = request.headers
        host = headers.get("host", "").lower()
        if not self._is_ours(host):
            return 403, "this server does not answer to that host name"
        if headers.get("origin", f"http://{host}").lower() != f"http://{host}":
            return 403, "requests from other sites are refused"
        if self._token and not self._token.admits(request):
            return 401, "this server needs its token: open the address that “omrnet serve” printed"
        if "transfer-encoding" in headers:
            return 411, "a request must state its length"
        limit = MAX_UPLOAD if UPLOAD_ROUTE.fullmatch(request.scope["path"]) else MAX_MESSAGE
        if int(headers.get("content-length", 0)) > limit:
            return 413, f"that is over the limit of {limit / 1e6:g} MB"
        return None

    def _is_ours(self, host: str) -> bool:
        """A site can point a name of its own at this machine, but cannot pose as a bare address."""
        if not (match := _HOST.fullmatch(host)):
            return False
        name = match[1] or match[2]
        try:
            return name in self._names or (self._everywhere and ipaddress.ip_address(name) is not None)
        except ValueError:
            return False


class ManyFilesRoute(APIRoute):
    """Parses an upload under our limit. FastAPI, which would stop at 1,000 files, then finds that done."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[None, None, Response]]:
        go_on = super().get_route_handler()

        async def handle(request: Request) -> Response:
            try:
                if request.method == "POST" and UPLOAD_ROUTE.fullmatch(request.scope["path"]):
                    await request.form(max_files=MAX_FILES)
            except HTTPException as error:
                if error.detail.startswith("Too many files"):
                    raise HTTPException(413, f"that is over the limit of {MAX_FILES:,} files") from error
                raise
            except ValueError as error:
                raise HTTPException(400, "the upload is damaged") from error
            return await go_on(request)

        return handle
