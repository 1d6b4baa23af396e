"""A program that was written against a release keeps working: things may be added, and none taken away."""

from pathlib import Path

import pytest

from tests.release.interface import interface


@pytest.mark.parametrize("kept", sorted(Path(__file__).parent.glob("*/interface.txt")), ids=lambda f: f.parent.name)
def test_every_name_flag_route_and_key_is_still_there(kept):
    assert sorted(set(kept.read_text().splitlines()) - set(interface())) == []
