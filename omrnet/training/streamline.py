"""Rewriting a quantized graph so that onnxruntime runs it sooner. Its answers stay the same, bit for bit."""

from __future__ import annotations

from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import helper, numpy_helper

LANES = 4  # the quick 8-bit convolution needs its input channels in fours
_TO_NHWC, _TO_NCHW = (0, 2, 3, 1), (0, 3, 1, 2)


def streamline(graph: onnx.GraphProto) -> None:
    _measure_in_eight_bits(graph)
    _fold_first_convolution(graph)


def _makers(graph: onnx.GraphProto) -> dict[str, onnx.NodeProto]:
    return {output: node for node in graph.node for output in node.output}


def _measure_in_eight_bits(graph: onnx.GraphProto) -> None:
    """Otherwise a whole map of features is turned into floats, each time that its size is asked."""
    makers = _makers(graph)
    for node in graph.node:
        if node.op_type == "Shape" and (maker := makers.get(node.input[0])) and maker.op_type == "DequantizeLinear":
            node.input[0] = maker.input[0]


def _fold_first_convolution(graph: onnx.GraphProto) -> None:
    """A page has one channel, so four pixels in a row are taken for the channels of one, with two pixels' outputs."""
    makers, tensors = _makers(graph), {tensor.name: tensor for tensor in graph.initializer}
    convolution = next(node for node in graph.node if node.op_type == "Conv")
    pixels, weights, biases = (makers[name] for name in convolution.input)
    kernels = numpy_helper.to_array(tensors[weights.input[0]])
    geometry = {attribute.name: list(attribute.ints) for attribute in convolution.attribute}
    if kernels.shape[1:] != (1, 3, 3) or geometry["strides"] != [2, 2] or geometry["pads"] != [1] * 4:
        return
    for name in (*weights.input, *biases.input):
        values = _folded(kernels) if name == weights.input[0] else np.tile(numpy_helper.to_array(tensors[name]), 2)
        tensors[name].CopyFrom(numpy_helper.from_array(values, name))
    folded = helper.make_node("Conv", [], [], kernel_shape=(3, 2), strides=(2, 1), pads=(1, 1, 1, 0))
    del convolution.attribute[:]
    convolution.attribute.extend(folded.attribute)
    _regroup(graph, makers[pixels.input[0]], LANES)
    _regroup(graph, next(node for node in graph.node if convolution.output[0] in node.input), len(kernels))


def _folded(kernels: NDArray[Any]) -> NDArray[Any]:
    """They span two fours of pixels. One set is centred on the second four's first pixel, and one on its third."""
    spans = [np.pad(kernels[:, 0], ((0, 0), (0, 0), (before, 2 * LANES - 3 - before))) for before in (3, 5)]
    return np.concatenate(spans).reshape(-1, 3, 2, LANES).transpose(_TO_NCHW)


def _regroup(graph: onnx.GraphProto, node: onnx.NodeProto, channels: int) -> None:
    """Deal each row of a node's output into so many channels. With channels last, as they are run, nothing moves."""
    name = node.output[0]
    node.output[0], shape = f"{name}.as_made", f"{name}.shape"
    graph.initializer.append(numpy_helper.from_array(np.array([0, 0, -1, channels]), shape))
    steps = [
        helper.make_node("Transpose", [node.output[0]], [f"{name}.rows"], perm=_TO_NHWC),
        helper.make_node("Reshape", [f"{name}.rows", shape], [f"{name}.regrouped"]),
        helper.make_node("Transpose", [f"{name}.regrouped"], [name], perm=_TO_NCHW),
    ]
    place = list(graph.node).index(node) + 1
    for step in reversed(steps):
        graph.node.insert(place, step)
    del graph.value_info[:]
