"""The other programs that tests run. ``programs.sh`` puts those that a machine lacks into the virtual environment."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

os.environ["PATH"] += f"{os.pathsep}{Path(sys.executable).parent}"
if (_shared := Path(sys.prefix, "programs/root/usr/share")).is_dir():  # where their SoundFont is
    os.environ["XDG_DATA_DIRS"] = f"{os.environ.get('XDG_DATA_DIRS', '/usr/local/share:/usr/share')}:{_shared}"


def needs(program):
    """Under CI, no test is skipped."""
    return pytest.mark.skipif(not (shutil.which(program) or os.environ.get("CI")), reason=f"{program} is not installed")


def musescore(folder, *pairs):
    """Convert files in a folder, each pair from its first name to its second."""
    (folder / "jobs.json").write_text(json.dumps([{"in": source, "out": goal} for source, goal in pairs]))
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(folder)}
    subprocess.run(["mscore3", "-j", "jobs.json"], cwd=folder, env=environment, check=True, capture_output=True)
