"""Timings of the ``omrnet`` program as a user starts it. They need a Unix."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Sequence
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

    @classmethod
    def of(cls, runs: Sequence[Run]) -> Run:
        """The median time, and the highest peak."""
        return cls(median(run.seconds for run in runs), max(run.megabytes for run in runs))


def run_omrnet(*arguments: object, runs: int = 1, source: Path | None = None) -> Run:
    """``source`` is the checkout of another version, to run in our place."""
    program = Path(sys.executable).with_name("omrnet")
    command = [sys.executable, "-c", _LAUNCHER, str(program), *map(str, arguments)]
    settings = os.environ | {"PYTHONPATH": str(source)} if source else None
    results = [subprocess.run(command, capture_output=True, text=True, check=False, env=settings) for _ in range(runs)]
    if failed := next((result for result in results if result.returncode), None):
        lines = failed.stderr.splitlines()
        raise OmrnetError(f"{program}: {next((line for line in lines if line.startswith('error')), lines[0])}")
    figures = (map(float, result.stdout.split()) for result in results)
    return Run.of([Run(seconds, peak / _RSS_PER_MEGABYTE) for seconds, peak in figures])
