"""A model bundle: a folder with both networks and what is needed to use them."""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, fields, replace
from math import inf
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime

from omrnet.cores import core_count
from omrnet.errors import ModelError
from omrnet.files import write_atomically
from omrnet.notation.calibration import Calibration, Cause, Thresholds
from omrnet.notation.geometry import Image
from omrnet.recognize.detector import Network
from omrnet.recognize.locate import HANDWRITING, SHIPPED, folder_of

FORMAT_VERSION = 1
NETWORKS = ("detector", "classifier")
CHORDS = "chords"  # a third network, which a bundle may lack
EIGHT_BIT = ".int8"  # in the name of a network's quantized form
MADE_FROM = "quantized_from"  # its metadata's key for the fingerprint of the exact form
GPU_PROVIDERS = ("CUDAExecutionProvider", "MIGraphXExecutionProvider", "ROCMExecutionProvider", "DmlExecutionProvider")


@dataclass(frozen=True)
class Card:
    """One network: its classes in order, the scale of its input, and the confidence that counts.

    A detector's also has what was fitted to its confidence.
    """

    classes: tuple[str, ...]
    pixels_per_space: float
    threshold: float
    provenance: dict[str, Any] = field(default_factory=dict)
    calibration: Calibration | None = None

    @property
    def calibrated(self) -> Calibration:
        """A bundle from before release 0.3.0 has no calibration, and gets the one that its rules then had."""
        return self.calibration or Calibration()

    @property
    def is_for_handwriting(self) -> bool:
        """Whether the network, or one that it started from, was trained chiefly on the pen's pages."""
        return _learnt_handwriting(self.provenance)


def _card_of(entry: dict[str, Any]) -> Card:
    """A number that the entry lacks keeps its default, and one that this release does not know is passed over."""
    card = Card(
        tuple(entry["classes"]), float(entry["pixels_per_space"]), float(entry["threshold"]), entry["provenance"]
    )
    if not (fitted := entry.get("calibration")):
        return card
    thresholds = {each.name: float(fitted["thresholds"].get(each.name, each.default)) for each in fields(Thresholds)}
    hazards = {cause: float(fitted["hazards"].get(cause.value, cause.expected)) for cause in Cause}
    if not all(0 <= number < inf for number in (*thresholds.values(), *hazards.values())):
        raise ValueError("a threshold or a hazard is below 0, or no number")
    return replace(card, calibration=Calibration(Thresholds(**thresholds), hazards))


def _learnt_handwriting(provenance: object) -> bool:
    match provenance:
        case {"data": [{"made_from": {"handwritten": True}}, *_]}:
            return True
        case {"started_from": {"provenance": earlier}}:
            return _learnt_handwriting(earlier)
    return False


@dataclass(frozen=True)
class Bundle:
    """``bundle.json`` holds a card for each network; ``NAME.onnx`` lies beside it.

    The chord reader's card is in ``chords.json``, so that its files can be copied from one bundle to another.
    """

    folder: Path
    cards: dict[str, Card]

    @classmethod
    def open(cls, folder: Path = SHIPPED) -> Bundle:
        file = folder / "bundle.json"
        try:
            about = json.loads(file.read_bytes())
            if about["format_version"] > FORMAT_VERSION:
                raise ModelError(f"{file}: written by a newer omrnet (format {about['format_version']})")
            entries = {name: about[name] for name in NETWORKS}
            if (folder / f"{CHORDS}.json").exists():
                file = folder / f"{CHORDS}.json"
                entries[CHORDS] = json.loads(file.read_bytes())
            cards = {name: _card_of(entry) for name, entry in entries.items()}
        except OSError as error:
            raise ModelError(f"{folder}: not a model bundle: bundle.json: {error.strerror}") from error
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise ModelError(f"{file}: damaged: {type(error).__name__}: {error}") from error
        return cls(folder, cards)

    def for_handwriting(self) -> Bundle | None:
        """A bundle may hold a second one, which takes the pages that are written by hand."""
        return Bundle.open(self.folder / HANDWRITING) if (self.folder / HANDWRITING).is_dir() else None

    def save(self) -> None:
        cards = {name: {k: v for k, v in asdict(card).items() if v is not None} for name, card in self.cards.items()}
        if chords := cards.pop(CHORDS, None):
            write_atomically(self.folder / f"{CHORDS}.json", json.dumps(chords, indent=1).encode() + b"\n")
        about = {"format_version": FORMAT_VERSION} | cards
        write_atomically(self.folder / "bundle.json", json.dumps(about, indent=1).encode() + b"\n")

    def session(self, network: str) -> onnxruntime.InferenceSession:
        return open_session(self.folder / f"{network}.onnx")

    def fastest_session(self, network: str, threads: int | None = None) -> onnxruntime.InferenceSession:
        """On a processor that is the network's 8-bit form, if the bundle has one that was made from these weights."""
        exact, eight_bit = (self.folder / f"{network}{form}.onnx" for form in ("", EIGHT_BIT))
        if exact.exists() and eight_bit.exists() and not _gpus():
            session = open_session(eight_bit, threads)
            if session.get_modelmeta().custom_metadata_map.get(MADE_FROM) == fingerprint(exact):
                return session
        return open_session(exact, threads)


def fingerprint(file: Path) -> str:
    return f"{zlib.crc32(file.read_bytes()):08x}"


@contextmanager
def located(model: str | os.PathLike[str] | None) -> Iterator[Bundle]:
    with folder_of(model) as folder:
        yield Bundle.open(folder)


def _gpus() -> list[str]:
    return [provider for provider in GPU_PROVIDERS if provider in onnxruntime.get_available_providers()]


def open_session(file: Path, threads: int | None = None) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 4
    options.intra_op_num_threads = threads or core_count()
    options.enable_mem_pattern = False  # it plans for one input size, and no two pages have the same
    # Threads that spin while they wait would take the cores from OpenCV between runs.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    try:
        return onnxruntime.InferenceSession(file.read_bytes(), options, providers=[*_gpus(), "CPUExecutionProvider"])
    except Exception as error:  # onnxruntime's errors share no narrower base
        raise ModelError(f"{file}: cannot be loaded: {' '.join(str(error).split())}") from error


def as_network(session: onnxruntime.InferenceSession) -> Network:
    return lambda pixels: session.run(None, {"pixels": np.ascontiguousarray(pixels)})


def shrink_arena(session: onnxruntime.InferenceSession, smallest_input: Image) -> None:
    """onnxruntime frees its working memory only at the end of a run."""
    options = onnxruntime.RunOptions()
    options.add_run_config_entry("memory.enable_memory_arena_shrinkage", "cpu:0")
    session.run(None, {"pixels": smallest_input}, options)
