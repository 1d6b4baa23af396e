"""The whole reading as JSON, which loads again."""

from __future__ import annotations

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from omrnet.errors import DamagedError, InputError
from omrnet.export.soundness import check_sound
from omrnet.notation.result import Result

FORMAT = "omrnet-reading"
FORMAT_VERSION = 3
KNOWN_VERSIONS = ("1", "2", "3")  # each only adds fields and values, so an earlier file is one of the latest version


@cache
def _adapter() -> TypeAdapter[Result]:
    return TypeAdapter(Result)


def to_json(result: Result) -> bytes:
    """Fields that have their default value are left out."""
    # Names are added afterwards: a file's name need not be valid Unicode, and only ``json`` can escape that.
    bare = Result(result.score, result.symbols, tuple(replace(page, file="") for page in result.pages))
    bare = replace(bare, arrangements=result.arrangements)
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
        content = json.loads(path.read_bytes(), parse_constant=int)  # so that NaN is refused
    except OSError as error:
        raise InputError(f"{path}: cannot be opened: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise DamagedError(f"{path}: not JSON: {error}") from error
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise DamagedError(f"{path}: not an omrnet reading")
    if str(content.get("format_version")) not in KNOWN_VERSIONS:
        raise InputError(f"{path}: format version {content.get('format_version')} needs a newer omrnet")
    try:
        result = _adapter().validate_python(content)
    except (ZeroDivisionError, TypeError) as error:  # of a fraction
        raise DamagedError(f"{path}: damaged: a time is no fraction") from error
    except ValidationError as error:
        first = error.errors()[0]
        raise DamagedError(f"{path}: damaged at {'.'.join(map(str, first['loc']))}: {first['msg']}") from error
    check_sound(result, path)
    return result
