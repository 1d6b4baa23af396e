"""Timings in a process that has its networks loaded."""

from __future__ import annotations

import gc
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

import numpy as np

from omrnet.decode import assemble
from omrnet.evaluation.ultralytics_calls import stock_detector
from omrnet.export.musicxml import to_musicxml
from omrnet.layout import lay_out
from omrnet.notation.geometry import Image
from omrnet.pages.documents import open_document
from omrnet.preprocess.deskew import reduced
from omrnet.preprocess.pipeline import preprocess
from omrnet.reader import Reader
from omrnet.recognize.bundle import Bundle, as_network
from omrnet.recognize.detector import GRID
from omrnet.recognize.page_reader import PageReader


class Stopwatch:
    """Keeps every lap of each name. The first lap warms up, and the median of the rest counts."""

    def __init__(self) -> None:
        self._laps: dict[str, list[float]] = defaultdict(list)

    @contextmanager
    def lap(self, name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self._laps[name].append(time.perf_counter() - began)

    @property
    def seconds(self) -> dict[str, float]:
        return {name: median(laps[1:]) for name, laps in self._laps.items()}


def time_page(file: Path, model: Path, runs: int) -> dict[str, float]:
    """Seconds for the first page of a file. All that is compared takes turns, so that it meets the same weather."""
    watch, bundle = Stopwatch(), Bundle.open(model)
    reader, pages = Reader(model, text=False), PageReader(model, text=False)
    scaled = _as_the_detector_sees_it(open_document(file).page(1), bundle)
    fastest, exact, stock = (
        as_network(bundle.fastest_session("detector")),
        as_network(bundle.session("detector")),
        stock_detector(),
    )
    rivals: dict[str, Callable[[], object]] = {
        "whole": lambda: to_musicxml(reader.read(file, pages=[1]).score),
        "bare pass": lambda: fastest(scaled[None, None]),
        "bare pass, 32-bit": lambda: exact(scaled[None, None]),
        "baseline": lambda: stock(scaled),
    }
    gc.freeze()  # or the collector would go through all of PyTorch, which no reader loads
    for _ in range(1 + runs):
        _time_stages(file, pages, watch)
        for name, rival in rivals.items():
            with watch.lap(name):
                rival()
    return watch.seconds


def _time_stages(file: Path, pages: PageReader, watch: Stopwatch) -> None:
    with watch.lap("open and decode"):
        picture = open_document(file).page(1)
    with watch.lap("preprocess"):
        preprocessed = preprocess(picture)
    with watch.lap("orient, detect, classify"):
        found = pages.recognize(preprocessed, 1).leaves
    with watch.lap("layout"):
        systems = [system for leaf, symbols in found for system in lay_out(leaf, symbols).systems]
    with watch.lap("assemble"):
        score, _ = assemble(systems)
    with watch.lap("write MusicXML"):
        to_musicxml(score)


def _as_the_detector_sees_it(picture: Image, bundle: Bundle) -> Image:
    """The whole picture at the detector's scale."""
    mesh = preprocess(picture).leaves[0].mesh
    space = float(np.median(np.linalg.norm(np.diff(mesh, axis=1), axis=2)))
    height, width = (
        round(side * bundle.cards["detector"].pixels_per_space / space / GRID) * GRID for side in picture.shape
    )
    return reduced(picture, (width, height))
