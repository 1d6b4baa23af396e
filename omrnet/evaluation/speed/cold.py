"""Timings of the ``omrnet`` program as a user starts it. They need a Unix."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

from omrnet.errors import OmrnetError

# A child inherits the peak memory of the process that starts it, so a small one stands between.
_LAUNCHER = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_RSS_PER_MEGABYTE = 10**6 if sys.platform == "darwin" else 10**6 / 1024


class Run(NamedTuple):
    """``megabytes`` is the peak of the largest process."""

    seconds: float
    megabytes: float


def run_omrnet(*arguments: object, runs: int = 1) -> Run:
    """The median time, and the highest peak."""
    program = Path(sys.executable).with_name("omrnet")
    command = [sys.executable, "-c", _LAUNCHER, str(program), *map(str, arguments)]
    results = [subprocess.run(command, capture_output=True, text=True, check=False) for _ in range(runs)]
    if failed := next((result for result in results if result.returncode), None):
        raise OmrnetError(f"{program}: {failed.stderr.splitlines()[0]}")
    seconds, peaks = zip(*(map(float, result.stdout.split()) for result in results), strict=True)
    return Run(median(seconds), max(peaks) / _RSS_PER_MEGABYTE)
