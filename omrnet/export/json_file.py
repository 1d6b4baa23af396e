"""The whole reading as JSON, which loads again."""

from __future__ import annotations

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from omrnet.errors import InputError
from omrnet.files import read_text
from omrnet.notation.result import Result

FORMAT = "omrnet-reading"
FORMAT_VERSION = 2
KNOWN_VERSIONS = ("1", "2")  # version 2 only adds fields and values, so a file of version 1 is one of version 2


@cache
def _adapter() -> TypeAdapter[Result]:
    return TypeAdapter(Result)


def to_json(result: Result) -> bytes:
    """Fields that have their default value are left out."""
    # Names are added afterwards: a file's name need not be valid Unicode, and only ``json`` can escape that.
    bare = Result(result.score, result.symbols, tuple(replace(page, file="") for page in result.pages))
    content = _adapter().dump_python(bare, mode="json", exclude_defaults=True)
    for entry, page in zip(content["pages"], result.pages, strict=True):
        entry["file"] = page.file
    content |= {"warnings": result.warnings, "errors": result.errors}
    return (
        json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION} | content, separators=(",", ":")).encode()
        + b"\n"
    )


def from_json(path: Path) -> Result:
    try:
        content = json.loads(read_text(path, InputError), parse_constant=int)  # so that NaN is refused
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not JSON: {error}") from error
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f"{path}: not an omrnet reading")
    if str(content.get("format_version")) not in KNOWN_VERSIONS:
        raise InputError(f"{path}: format version {content.get('format_version')} needs a newer omrnet")
    try:
        result = _adapter().validate_python(content)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: damaged at {'.'.join(map(str, first['loc']))}: {first['msg']}") from error
    if any(len(part.measures) != len(result.score.bars) for part in result.score.parts):
        raise InputError(f"{path}: damaged: its parts differ in length")
    return result
