import os

import pytest
from hypothesis import settings

import omrnet
import tests.programs  # noqa: F401 - it puts them on the PATH
from tests.music import EXAMPLE, picture, save

os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def minuet():
    return omrnet.read(EXAMPLE)


@pytest.fixture
def tune(tmp_path):
    """A clean page of ``TUNE``."""
    return save(tmp_path / "tune.png", picture())
