"""Asking a worker process to engrave. Workers are kept, since starting one takes longer than a page."""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

TIME_LIMIT = 30.0  # seconds; a page takes a tenth of one
_WORKER = Path(__file__).with_name("worker.py")

# By the id of the process that started them: a forked process must not talk to its parent's.
_idle: dict[int, list[subprocess.Popen[bytes]]] = defaultdict(list)


def render_svg(music: str, options: Mapping[str, object], time_limit: float = TIME_LIMIT) -> str | None:
    """The first page of the music under Verovio's ``options``; None if it refuses, crashes or runs out of time.

    Threads may call this at once, and each gets a worker of its own.
    """
    return next(iter(convert(music, "first page", options, time_limit)), None)


def convert(
    music: str, output: Literal["first page", "pages", "mei"], options: Mapping[str, object], time_limit: float
) -> list[str]:
    """An SVG for each page, or one MEI document; or nothing, if Verovio fails."""
    request = json.dumps({"music": music, "output": output, "options": dict(options), "time_limit": time_limit})
    worker, answer = _take_worker(), b""
    assert worker.stdin and worker.stdout
    try:
        with contextlib.suppress(OSError):  # it has died, which the missing answer tells
            worker.stdin.write(request.encode() + b"\n")
            worker.stdin.flush()
            answer = worker.stdout.readline()
    finally:
        if answered := answer.endswith(b"\n"):
            _idle[os.getpid()].append(worker)
        else:
            _stop(worker)
    documents: list[str] = json.loads(answer) if answered else []
    return documents


def _take_worker() -> subprocess.Popen[bytes]:
    with contextlib.suppress(IndexError):
        while (worker := _idle[os.getpid()].pop()).poll() is not None:
            _stop(worker)
        return worker
    pipe = subprocess.PIPE
    return subprocess.Popen([sys.executable, "-P", _WORKER], stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)


def _stop(worker: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(OSError), worker:  # leaving closes its pipes and waits for it
        worker.kill()


@atexit.register
def _stop_idle() -> None:
    """If this process is killed instead, its workers end when their input does."""
    for worker in _idle.pop(os.getpid(), ()):
        _stop(worker)
