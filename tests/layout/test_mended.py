"""Symbols that a person has set, on true boxes. The edits that set them are tested with the review page."""

import re
from dataclasses import replace

import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from tests.music import ROOT, describe, kern, sheet_of


def with_dots_named(source, name, mended):
    page, symbols = true_page(sheet_of(kern(f"*clefG2 *k[] *M4/4 1c = {source} = 1c =")))
    symbols = [replace(s, name=name, mended=mended) if s.name == "augmentationDot" else s for s in symbols]
    return describe(assemble(lay_out(page, symbols).systems)[0]).split(" | ")[1]


@pytest.mark.parametrize(
    ("source", "dotted"), [("4e 2.a", "E4/4 A4/2."), ("8e 2..a", "E4/8 A4/2.."), ("2e 8g 4.r", "E4/2 G4/8 r/4.")]
)
def test_a_lone_repeat_dot_is_a_notes_unless_a_person_placed_it(source, dotted):
    """Even though the ink is there, and the bar would add up with it."""
    assert with_dots_named(source, "repeatDot", mended=False) == dotted
    assert with_dots_named(source, "repeatDot", mended=True) == dotted.replace(".", "")


def test_one_module_asks_who_placed_a_symbol():
    files = [file for stage in ("layout", "decode") for file in (ROOT / "omrnet" / stage).rglob("*.py")]
    assert [file.name for file in files if re.search(r"(?<!symbols)\.(mended|pin)\b", file.read_text())] == [
        "mended.py"
    ]
