"""Building XML so that any text stays text."""

from __future__ import annotations

import re
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def add(parent: Element, tag: str, text: object = None, **attributes: object) -> Element:
    """Append a child. An attribute that is ``None`` is left out; ``_`` in its name becomes ``-``."""
    given = {name.replace("_", "-"): str(value) for name, value in attributes.items() if value is not None}
    child = etree.SubElement(parent, tag, given)
    if text is not None:
        child.text = _NOT_XML.sub("\ufffd", str(text))
    return child
