"""A program that was written against a release keeps working: things may be added, and none taken away."""

import re
from pathlib import Path

import pytest

from tests.release.interface import ROOT, interface

RETIRED = {f"config experiment={name}" for name in ("release_second", "handwriting_second", "handwriting_third")}
RETIRED |= {"python Symbol.text"}


@pytest.mark.parametrize("kept", sorted(Path(__file__).parent.glob("*/interface.txt")), ids=lambda f: f.parent.name)
def test_every_name_flag_route_and_key_is_still_there(kept):
    assert sorted(set(kept.read_text().splitlines()) - set(interface()) - RETIRED) == []


def test_what_was_retired_has_its_upgrade_step():
    changes = (ROOT / "CHANGELOG.md").read_text()
    assert [line for line in RETIRED if re.split("[= ]", line)[-1] not in changes] == []
