"""Running ``omrnet infer``, in this process or as a program."""

import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

from typer.testing import CliRunner

from omrnet.cli.main import app
from omrnet.records import FOLDER


def run(*arguments):
    return CliRunner().invoke(app, ["infer", *map(str, arguments)])


def export(*arguments):
    return CliRunner().invoke(app, ["export", *map(str, arguments)])


def start(*arguments):
    """In a process group of its own, as a shell would."""
    command = [Path(sys.executable).with_name("omrnet"), "infer", "--no-text", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True)


def wait_until(condition):
    for _ in range(6000):
        if result := condition():
            return result
        time.sleep(0.01)
    raise TimeoutError


def names(folder):
    return sorted(
        file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file() and FOLDER not in file.parts
    )


def archive(folder, page, files):
    """A folder with a copy of the page under each name."""
    for name in files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(page, folder / name)
    return folder


def lines_of(summary):
    return [json.loads(line) for line in summary.read_text().splitlines()] if summary.exists() else []


def statuses(summary):
    return {Path(line["file"]).name: line["status"] for line in lines_of(summary)}
