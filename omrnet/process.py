"""Settings for a process that does nothing but read. A program that imports omrnet is left as it is."""

from __future__ import annotations

import atexit
import gc
import os

YOUNG_OBJECTS = 20_000


def tune_for_reading() -> None:
    # NumPy's matrices here are tiny: its threads would only start slowly, and then spin on the workers' cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Reading makes many small objects and hardly any cycles, so the collector can run seldom, and not at all on exit.
    gc.set_threshold(YOUNG_OBJECTS)
    atexit.register(gc.freeze)
