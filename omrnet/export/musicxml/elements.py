"""Reading XML without following it anywhere, and building it so that any text stays text."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TypeAlias

from lxml import etree

from omrnet.errors import OmrnetError
from omrnet.files import read_text

Element: TypeAlias = etree._Element

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def parse_xml(content: bytes | str) -> Element:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))


def read_xml(path: Path, failure: type[OmrnetError]) -> Element:
    """An editor that saves a file in another encoding leaves its declaration as it was, so that is tried last."""
    try:
        try:
            return parse_xml(re.sub(r"^\s*<\?xml[^>]*\?>", "", read_text(path, failure)))
        except failure:
            return parse_xml(path.read_bytes())
    except OSError as error:
        raise failure(f"{path}: cannot be opened: {error.strerror}") from error
    except etree.XMLSyntaxError as error:
        raise failure(f"{path}:{error.lineno}: not XML: {error.msg}") from error


def add(parent: Element, tag: str, text: object = None, **attributes: object) -> Element:
    """Append a child. An attribute that is ``None`` is left out; ``_`` in its name becomes ``-``."""
    child = etree.SubElement(parent, tag)
    for name, value in attributes.items():
        if value is not None:
            child.set(name.replace("_", "-"), str(value))
    if text is not None:
        child.text = str(text) if isinstance(text, int) else _NOT_XML.sub("\ufffd", str(text))
    return child
