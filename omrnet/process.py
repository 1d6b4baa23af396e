"""Settings for a process that does nothing but read. A program that imports omrnet is left as it is."""

from __future__ import annotations

import atexit
import ctypes
import gc
import os
import platform

YOUNG_OBJECTS = 20_000
KEPT_BLOCK = 32 << 20  # bytes: the most that glibc will serve from its heap
KEPT_FREE = 128 << 20
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def tune_for_reading() -> None:
    # NumPy's matrices here are tiny: its threads would only start slowly, and then spin on the workers' cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Reading makes many small objects and hardly any cycles, so the collector can run seldom, and not at all on exit.
    gc.set_threshold(YOUNG_OBJECTS)
    atexit.register(gc.freeze)
    _keep_freed_memory()


def _keep_freed_memory() -> None:
    """glibc gives each page-sized array back to the system, which must then clear it again for the next."""
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_MMAP_THRESHOLD, KEPT_BLOCK)
        libc.mallopt(_M_TRIM_THRESHOLD, KEPT_FREE)
