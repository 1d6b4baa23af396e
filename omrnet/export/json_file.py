"""The whole reading as JSON, which loads again."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from omrnet.corrections.kinds import KINDS, Correction
from omrnet.corrections.migration import unpacked_corrections
from omrnet.errors import DamagedError, InputError
from omrnet.export.soundness import check_sound
from omrnet.result import Result

FORMAT = "omrnet-reading"
FORMAT_VERSION = 3
KNOWN_VERSIONS = ("1", "2", "3")
WITHOUT_IDS = ("1", "2")  # otherwise each version only adds fields and values


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def to_json(result: Result) -> bytes:
    """Fields that have their default value are left out."""
    # Names are added afterwards: a file's name need not be valid Unicode, and only ``json`` can escape that.
    bare = Result(result.score, result.symbols, tuple(replace(page, file="") for page in result.pages))
    bare = replace(bare, arrangements=result.arrangements)
    content = _adapter(Result).dump_python(bare, mode="json", exclude_defaults=True)
    for entry, page in zip(content["pages"], result.pages, strict=True):
        entry["file"] = page.file
    content["corrections"] = [_entry_of(each) for each in result.corrections]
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
        entries = _adapter(list[dict[str, Any]]).validate_python(content.pop("corrections", []))
        result: Result = replace(
            _adapter(Result).validate_python(content), corrections=tuple(map(_correction_of, entries))
        )
    except (ZeroDivisionError, TypeError) as error:  # of a fraction
        raise DamagedError(f"{path}: damaged: a time is no fraction") from error
    except KeyError as error:
        raise DamagedError(f"{path}: damaged: a correction is of no known kind") from error
    except ValidationError as error:
        first = error.errors()[0]
        raise DamagedError(f"{path}: damaged at {'.'.join(map(str, first['loc']))}: {first['msg']}") from error
    check_sound(result, path)
    if str(content["format_version"]) in WITHOUT_IDS:
        texts = [str(entry.get("text", "")) for entry in content["symbols"]]
        score, symbols, corrections = unpacked_corrections(result.score, result.symbols, texts)
        check_sound(result := replace(result, score=score, symbols=symbols, corrections=corrections), path)
    return result


def _entry_of(correction: Correction) -> dict[str, Any]:
    name = next(name for name, kind in KINDS.items() if kind is type(correction))
    return {"kind": name, **_adapter(type(correction)).dump_python(correction, mode="json")}


def _correction_of(entry: dict[str, Any]) -> Correction:
    correction: Correction = _adapter(KINDS[entry["kind"]]).validate_python(entry)
    return correction
