"""From a trained network to a model bundle."""

from __future__ import annotations

import io
import warnings
from pathlib import Path

import numpy as np
import torch
from safetensors.torch import save

from omrnet.errors import ModelError
from omrnet.files import write_atomically
from omrnet.recognize.bundle import EIGHT_BIT, Bundle, Card, as_network
from omrnet.training.quantize import quantize
from omrnet.training.tasks import Task

TOLERANCE = 1e-2  # between torch's outputs and ONNX's


def export_network(task: Task, card: Card, folder: Path, base: Bundle) -> Bundle:
    """Make a bundle of the trained network and the other network of ``base``."""
    name = task.name
    example, buffer = task.example(), io.BytesIO()
    with warnings.catch_warnings(
        action="ignore"
    ):  # the tracing exporter is deprecated, but leaves no paths in the file
        torch.onnx.export(
            task.network,
            (torch.from_numpy(example.copy()),),
            buffer,  # type: ignore[arg-type]
            input_names=["pixels"],
            output_names=task.output_names,
            dynamic_axes={"pixels": task.input_axes} | {output: {0: "rows"} for output in task.output_names},
            dynamo=False,
        )
    write_atomically(folder / f"{name}.onnx", buffer.getvalue())
    if samples := task.calibration_samples():
        write_atomically(folder / f"{name}{EIGHT_BIT}.onnx", quantize(folder / f"{name}.onnx", samples))
    else:
        (folder / f"{name}{EIGHT_BIT}.onnx").unlink(missing_ok=True)
    weights = {
        key: (tensor.half() if tensor.is_floating_point() else tensor).contiguous()
        for key, tensor in task.network.state_dict().items()
    }
    write_atomically(folder / f"{name}.safetensors", save(weights))
    others = {other: base for other in base.cards if other != name}
    bundle = Bundle(folder, {name: card} | _copy_networks(others, folder))
    _check_same_answers(task, bundle)
    bundle.save()
    return bundle


def merge_bundles(sources: dict[str, Bundle], folder: Path) -> Bundle:
    """Make a bundle that takes each named network from another bundle."""
    bundle = Bundle(folder, _copy_networks(sources, folder))
    bundle.save()
    return bundle


def _copy_networks(sources: dict[str, Bundle], folder: Path) -> dict[str, Card]:
    for name, source in sources.items():
        for file in source.folder.glob(f"{name}.*"):
            write_atomically(folder / file.name, file.read_bytes())
    return {name: source.cards[name] for name, source in sources.items()}


def _check_same_answers(task: Task, bundle: Bundle) -> None:
    """Compare means, since a cell right at the threshold may be in one answer and not in the other."""
    example = task.example()
    exported = as_network(bundle.session(task.name))(example)
    for ours, theirs in zip(task.run_in_torch(example), exported, strict=True):
        if ours.shape != theirs.shape and len(ours) and len(theirs):
            ours, theirs = ours.mean(axis=0), theirs.mean(axis=0)
        if ours.shape == theirs.shape and not np.allclose(ours, theirs, TOLERANCE, TOLERANCE):
            raise ModelError(f"{bundle.folder}: the exported {task.name} answers unlike the trained one")
