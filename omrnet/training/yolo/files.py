"""Ultralytics' files: a network's YAML, and a ``.pt`` checkpoint. Nothing is downloaded, and no code in them is run."""

from __future__ import annotations

import hashlib
import re
import shutil
import tempfile
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from omrnet.datasets.class_map import read_yaml
from omrnet.errors import ModelError, in_a_line
from omrnet.evaluation.ultralytics_calls import undisturbed
from omrnet.training.networks import Net
from omrnet.training.start import Start

with undisturbed():
    from ultralytics.nn import tasks

_BOX_HEADS = ("Detect", "v10Detect")


def read_architecture(name: str) -> dict[str, Any]:
    """A YAML file of the user's, or one that comes with Ultralytics, such as ``yolo11s.yaml``."""
    if not name.endswith((".yaml", ".yml")):
        raise ModelError(f"{name}: model.architecture must be a YAML file; a .pt file goes in model.init")
    if Path(name).is_file():
        return _checked({"scale": tasks.guess_model_scale(name)} | read_yaml(Path(name)), name)
    try:
        if re.fullmatch(r"[\w.-]+", name):  # Ultralytics would fetch a URL
            return _checked(tasks.yaml_model_load(name), name)
    except FileNotFoundError:
        pass
    raise ModelError(f"{name}: no such file, and Ultralytics has no network of that name")


def _checked(architecture: dict[str, Any], name: str) -> dict[str, Any]:
    try:
        modules = [layer[2] for layer in architecture["backbone"] + architecture["head"]]
    except (KeyError, IndexError, TypeError):
        raise ModelError(f"{name}: not a network: it needs a backbone and a head, as lists of layers") from None
    if not modules or modules[-1] not in _BOX_HEADS:
        raise ModelError(f"{name}: its last layer must be Detect: only networks that find upright boxes can be trained")
    if "TorchVision" in modules:
        raise ModelError(f"{name}: its TorchVision layer would download weights")
    return architecture


@dataclass(frozen=True)
class Checkpoint(Start):
    """The weights of a ``.pt`` file. Of its ``names``, ``classes`` are those that mean something here."""

    names: tuple[str, ...]
    architecture: dict[str, Any]

    @classmethod
    def read(cls, name: str, known: Collection[str]) -> Checkpoint:
        file = Path(name).absolute()  # Ultralytics takes a bare name for one of its downloads
        if not file.is_file():
            raise ModelError(f"{name}: no such file; nothing is downloaded")
        try:
            with undisturbed(), file.open("rb") as content:
                digest = hashlib.file_digest(content, "sha256").hexdigest()
                saved = _load(file)
            model = saved.get("ema") or saved["model"]
            architecture, weights, is_fused = dict(model.yaml), model.float().state_dict(), model.is_fused()
            names = tuple(model.names[index] for index in range(len(model.names)))
        except Exception as error:  # torch and Ultralytics raise errors of many unrelated classes
            raise ModelError(f"{name}: not a checkpoint of Ultralytics': {in_a_line(error)}") from error
        if is_fused:
            raise ModelError(f"{name}: it was fused for inference; give the checkpoint that training wrote")
        return cls(
            name,
            tuple(each for each in names if each in known),
            {f"yolo.{key}": tensor for key, tensor in weights.items()},
            {"sha256": digest, "checkpoint": file.name},
            names,
            _checked(architecture, name),
        )

    def load_into(self, network: Net, classes: Sequence[str]) -> None:
        """The layers that name a class are as wide as the classes are many; where that differs, they start afresh."""
        ours, theirs = ([each.index(name) for name in self.classes] for each in (classes, self.names))
        for key, tensor in network.state_dict().items():
            old = self.weights[key]
            if not key.startswith(network.class_layer):
                if old.shape == tensor.shape:
                    tensor.copy_(old)
            elif old.shape[1:] == tensor.shape[1:]:
                tensor[ours] = old[theirs]


def _load(file: Path) -> Any:
    """Ultralytics' loader drops the quotes from a path, and then looks for what is left among its downloads."""
    with tempfile.TemporaryDirectory() as folder:
        return tasks.torch_safe_load(str(shutil.copyfile(file, Path(folder, "weights.pt"))), safe_only=True)[0]
