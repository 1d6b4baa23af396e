"""Letting a path be typed as it is. Hydra's grammar takes accents, brackets and much else only in quotes."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from hydra.core.override_parser.types import Quote, QuotedString

_PATHS = "root|corpus|classes"  # of a source
_TEXT_KEY = re.compile(
    rf"\+*((data|mix\.[^.]+)\.({_PATHS})|output|model\.(init|architecture)|tracking\.\w+|hydra\.(run|sweep)\.dir)=(?P<value>.+)"
)
_PATH_IN_SOURCE = re.compile(rf"""(?P<before>[{{,]\s*(?:{_PATHS})\s*:\s*+)(?P<value>[^'",}}][^,}}]*)""")
_LIST_OF_NAMES = re.compile(r"""(\+*[\w.]+\.(?:font_folders|added_classes))=\[([^'"]+)\]""")
_HYDRAS_OWN = re.compile(r"""(?i:null)|'.*'|".*"|\?\?\?|(choice|glob|sort|shuffle|tag)\(.*\)""")


def quote_paths(arguments: Sequence[str]) -> list[str]:
    """In a sweep, commas still part the values. What is quoted already is left alone.

    >>> quote_paths(["data.root=Noten (1)", "model.init=null"])
    ["data.root='Noten (1)'", 'model.init=null']
    """
    sweeps = bool({"-m", "--multirun", "hydra.mode=MULTIRUN"} & set(arguments))
    return [_with_quotes(argument, sweeps) for argument in arguments]


def _with_quotes(argument: str, sweeps: bool) -> str:
    if text := _TEXT_KEY.fullmatch(argument):
        value = text["value"]
        values = value.split(",") if sweeps and not _HYDRAS_OWN.fullmatch(value) else [value]
        return argument[: text.start("value")] + ",".join(map(_quoted, values))
    if names := _LIST_OF_NAMES.fullmatch(argument):
        return f"{names[1]}=[{','.join(map(_quoted, names[2].split(',')))}]"
    if re.match(r"\+*mix\b", argument) and "${" not in argument:
        return _PATH_IN_SOURCE.sub(lambda path: path["before"] + _quoted(path["value"]), argument)
    return argument


def _quoted(value: str) -> str:
    value = value.strip()
    if _HYDRAS_OWN.fullmatch(value):
        return value
    plain = re.sub(r"\\([ ,()\[\]{}:=])", r"\1", value) if os.sep == "/" else value  # Hydra's own escapes
    return QuotedString(os.path.expanduser(plain), Quote.single).with_quotes()  # noqa: PTH111 - it may be a URI
