"""Reading XML without following it anywhere, and building it so that any text stays text."""

from __future__ import annotations

import re
from pathlib import Path
from typing import IO, TypeAlias

from lxml import etree

from omrnet.errors import OmrnetError

Element: TypeAlias = etree._Element

MAX_XML_BYTES = 64_000_000  # a symphony's movement has up to 12 million
MAX_XML_NODES = 4_000_000
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def parse_xml(content: bytes) -> Element:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))


def read_xml(path: Path, failure: type[OmrnetError]) -> Element:
    try:
        with path.open("rb") as file:
            return parse_limited(file, path, failure)
    except OSError as error:
        raise failure(f"{path}: cannot be opened: {error.strerror}") from error


def parse_limited(file: IO[bytes], path: Path, failure: type[OmrnetError]) -> Element:
    """For XML that others bring, perhaps from within an archive. A tree takes far more memory than its text."""
    content = file.read(MAX_XML_BYTES + 1)
    if len(content) > MAX_XML_BYTES:
        raise failure(f"{path}: its XML is over the limit of {MAX_XML_BYTES // 10**6} MB")
    if content.count(b"<") + content.count(b"=") > MAX_XML_NODES:
        raise failure(f"{path}: its XML is over the limit of {MAX_XML_NODES:,} tags and attributes")
    try:
        return parse_xml(content)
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
