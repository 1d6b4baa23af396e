"""The detector's 8-bit form, which a processor runs in less than half the time."""

from __future__ import annotations

import logging
import tempfile
from collections.abc import Iterable
from pathlib import Path

import onnx
from onnxruntime.quantization import CalibrationDataReader, QuantFormat, QuantType, quantize_static

from omrnet.notation.geometry import Image
from omrnet.recognize.bundle import MADE_FROM, fingerprint
from omrnet.training.streamline import streamline

_QUANTIZED = ("Conv", "Relu", "Add", "Resize")


class _Samples(CalibrationDataReader):  # type: ignore[misc]
    def __init__(self, inputs: Iterable[Image]) -> None:
        self._inputs = iter(inputs)

    def get_next(self) -> dict[str, Image] | None:
        pixels = next(self._inputs, None)
        return None if pixels is None else {"pixels": pixels}


def quantize(file: Path, samples: Iterable[Image]) -> bytes:
    """``samples`` are inputs that show what range of values each layer meets.

    The weights take seven bits: with eight, x86 processors that lack VNNI overflow, and would read differently.
    """
    logging.disable(logging.WARNING)  # it gives advice through the root logger
    try:
        with tempfile.TemporaryDirectory() as folder:
            quantize_static(
                file,
                result := Path(folder, file.name),
                _Samples(samples),
                QuantFormat.QDQ,
                nodes_to_quantize=_trunk(onnx.load(file).graph),
                per_channel=True,
                reduce_range=True,
                activation_type=QuantType.QUInt8,
                weight_type=QuantType.QInt8,
            )
            model = onnx.load(result)
    finally:
        logging.disable(logging.NOTSET)
    streamline(model.graph)
    model.metadata_props.add(key=MADE_FROM, value=fingerprint(file))
    return bytes(model.SerializeToString())


def _trunk(graph: onnx.GraphProto) -> list[str]:
    """The layers before the last convolution. What follows gives the answers, is cheap, and stays exact."""
    last = max(index for index, node in enumerate(graph.node) if node.op_type == "Conv")
    return [node.name for node in graph.node[:last] if node.op_type in _QUANTIZED]
