"""The whole reading as JSON, which loads again."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from omrnet.corrections.kinds import KINDS, Correction
from omrnet.corrections.migration import unpacked_corrections
from omrnet.errors import DamagedError, InputError
from omrnet.export.soundness import check_sound
from omrnet.notation.score import Measure
from omrnet.notation.symbol import Symbol
from omrnet.result import Result

FORMAT = "omrnet-reading"
FORMAT_VERSION = 3
KNOWN_VERSIONS = ("1", "2", "3")
WITHOUT_IDS = ("1", "2")  # otherwise each version only adds fields and values


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


class JsonWriter:
    """It remembers the measures and symbols that it wrote last, which after an edit are nearly all the same."""

    def __init__(self) -> None:
        self._written: dict[int, tuple[object, bytes]] = {}

    def write(self, result: Result) -> bytes:
        """Fields that have their default value are left out."""
        known, self._written = self._written, {}

        def listed(items: Sequence[object], kind: type) -> bytes:
            dump = partial(_adapter(kind).dump_json, exclude_defaults=True)
            written = {id(each): known.get(id(each)) or (each, dump(each)) for each in items}
            self._written |= written
            return _array(written[id(each)][1] for each in items)

        parts = (
            _object(_plain(replace(part, measures=())), measures=listed(part.measures, Measure))
            for part in result.score.parts
        )
        score = _object(_plain(replace(result.score, parts=())), parts=_array(parts))
        content = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            # A file's name need not be valid Unicode, and only ``json`` can escape that.
            "pages": [_plain(replace(page, file="")) | {"file": page.file} for page in result.pages],
            "arrangements": list(map(_plain, result.arrangements)),
            "corrections": list(map(_entry_of, result.corrections)),
            "warnings": result.warnings,
            "errors": result.errors,
        }
        return _object(content, score=score, symbols=listed(result.symbols, Symbol)) + b"\n"


def to_json(result: Result) -> bytes:
    return JsonWriter().write(result)


def _plain(value: object) -> dict[str, Any]:
    fields: dict[str, Any] = _adapter(type(value)).dump_python(value, mode="json", exclude_defaults=True)
    return fields


def _array(items: Iterable[bytes]) -> bytes:
    return b"[%b]" % b",".join(items)


def _object(fields: dict[str, Any], **written: bytes) -> bytes:
    values = {name: json.dumps(value, separators=(",", ":")).encode() for name, value in fields.items()} | written
    return b"{%b}" % b",".join(b'"%b":%b' % (name.encode(), value) for name, value in values.items())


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
