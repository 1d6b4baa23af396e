"""A secret that every request must bring, for a server that other machines can reach."""

from __future__ import annotations

import hashlib
import secrets
from urllib.parse import quote, unquote

from fastapi import Request, Response
from fastapi.responses import RedirectResponse

PARAMETER = "token"


class Token:
    """It comes in the address, as a bearer token, or in the cookie that the page gets on its first visit."""

    def __init__(self, secret: str) -> None:
        self._secret = secret

    def admits(self, request: Request) -> bool:
        offers = (
            request.query_params.get(PARAMETER, ""),
            request.headers.get("authorization", "").removeprefix("Bearer "),
            unquote(request.cookies.get(self._cookie(request), "")),
        )
        return any(secrets.compare_digest(_digest(offer), _digest(self._secret)) for offer in offers)

    def welcome(self, request: Request) -> Response | None:
        """For the first visit of an admitted browser: it takes the token out of the address bar."""
        if (request.method, request.scope["path"]) != ("GET", "/") or PARAMETER not in request.query_params:
            return None
        response = RedirectResponse("./", 303)
        # A strict cookie would be held back after a link from the camera's app.
        response.set_cookie(self._cookie(request), quote(self._secret, safe=""), httponly=True, samesite="lax")
        return response

    @staticmethod
    def _cookie(request: Request) -> str:
        """Browsers share cookies among the ports of a host."""
        return f"omrnet-{request.headers.get('host', '').rpartition(':')[2].strip(']')}"


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="replace")).digest()
