"""The server: the guard, the routes and the page's own files."""

from __future__ import annotations

import mimetypes
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from omrnet.errors import OmrnetError
from omrnet.review.server.guard import Guard
from omrnet.review.server.routes import api
from omrnet.review.session.work_folder import WorkFolder

STATIC = Path(__file__).parents[1] / "static"
_PLAIN_WORDS = {
    "greater_than_equal": "the least is {ge:g}",
    "less_than_equal": "the most is {le:g}",
    "int_parsing": "give a whole number",
    "int_from_float": "give a whole number",
    "float_parsing": "give a number",
    "string_too_long": "the most is {max_length} characters",
}


def make_app(
    work_folder: WorkFolder, host: str = "127.0.0.1", token: str | None = None, soundfont: str | None = None
) -> FastAPI:
    mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say otherwise, and modules then fail
    # FastAPI's own documentation pages would load from a CDN.
    app = FastAPI(
        title="omrnet", version=version("omrnet"), openapi_url="/api/openapi.json", docs_url=None, redoc_url=None
    )
    app.state.work_folder, app.state.soundfont = work_folder, soundfont
    app.middleware("http")(Guard(host, token))
    for kind in (OmrnetError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _in_one_line)
    app.include_router(api)
    app.mount("/", StaticFiles(directory=STATIC, html=True))
    return app


def _in_one_line(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        words = _PLAIN_WORDS.get(first["type"], "").format_map(first.get("ctx", {}))
        return JSONResponse(
            {"error": f"{first['loc'][-1]}: {words or first['msg'].removeprefix('Value error, ')}"}, 422
        )
    return JSONResponse({"error": str(error)}, 409)
