"""Starting from the weights of an earlier bundle."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

import torch
from safetensors import SafetensorError
from safetensors.torch import load
from torch import Tensor

from omrnet.errors import ModelError
from omrnet.recognize.bundle import Bundle
from omrnet.training.networks import Net

_NORM_GAIN = ".1.weight"  # of the batch norm after a convolution
_NEW_CLASS_GAIN = 0.25  # of the old classes' mean weights: the whole mean is too far down for a short run to lift
_NEW_CLASS_HANDICAP = 2.0  # below their mean bias
_NEW_LAYER_GAIN = 0.05  # an added residual layer begins nearly silent
_OLD_LAYERS = {"think": "mlp", "question": "query"}  # as bundles before release 0.3.0 name them


@dataclass(frozen=True)
class Start:
    """Trainable weights. Safetensors holds numbers alone, so loading them runs no code."""

    name: str
    classes: tuple[str, ...]
    weights: dict[str, Tensor]
    provenance: dict[str, object]

    @classmethod
    def of(cls, bundle: Bundle, network: str, name: str) -> Start:
        try:
            content = (bundle.folder / f"{network}.safetensors").read_bytes()
            weights = {_as_named_now(key): tensor for key, tensor in load(content).items()}
        except (OSError, SafetensorError) as error:
            raise ModelError(f"{name}: its {network}.safetensors is missing or damaged") from error
        card = bundle.cards[network]
        return cls(
            name, card.classes, weights, {"sha256": hashlib.sha256(content).hexdigest(), "provenance": card.provenance}
        )

    def load_into(self, network: Net, classes: Sequence[str]) -> None:
        """The network may know more classes, and be wider or deeper. It begins by answering nearly as before."""
        fresh = network.state_dict()
        rows = [classes.index(name) for name in self.classes]
        if not all(key in fresh and _fits(old, fresh[key]) for key, old in self.weights.items()):
            raise ModelError(
                f"{self.name}: its shape is not within that of model.widths and model.depths, "
                "or of model.architecture; model.init=null starts afresh"
            )
        weights = self.weights | _gather_with_gap(self.weights, fresh)
        for key, tensor in fresh.items():
            if (old := weights.get(key)) is None:
                if key.endswith(_NORM_GAIN):
                    tensor.mul_(_NEW_LAYER_GAIN)
            elif old.dim():
                outputs = rows if key.startswith(network.class_layer) else list(range(len(old)))
                if key.startswith(network.class_layer):
                    tensor[:] = _for_a_new_class(_with_silent_inputs(old, tensor))
                tensor[outputs] = _with_silent_inputs(old, tensor).to(tensor.dtype)
            else:
                tensor.copy_(old)


def _for_a_new_class(old: Tensor) -> Tensor:
    """Its weights or bias in the last layer, such that it begins unlikelier than the old class that is meant."""
    mean = old.float().mean(0)
    return mean - _NEW_CLASS_HANDICAP if old.dim() == 1 else mean * _NEW_CLASS_GAIN


def _gather_with_gap(old: dict[str, Tensor], new: dict[str, Tensor]) -> dict[str, Tensor]:
    """The detector's ``gather`` takes two sets of features end to end, so the second moves up when the first grows."""
    if (gather := old.get("gather.weight")) is None:
        return {}
    was, now = (weights["objectness.weight"].shape[1] for weights in (old, new))
    return {"gather.weight": torch.cat([gather[:, :was], gather.new_zeros(len(gather), now - was), gather[:, was:]], 1)}


def _with_silent_inputs(old: Tensor, new: Tensor) -> Tensor:
    """The old outputs take nothing from the new inputs."""
    if old.dim() < 2:
        return old
    return torch.cat([old, old.new_zeros(len(old), new.shape[1] - old.shape[1], *old.shape[2:])], dim=1)


def _fits(old: Tensor, new: Tensor) -> bool:
    return old.shape[2:] == new.shape[2:] and all(a <= b for a, b in zip(old.shape, new.shape, strict=True))


def _as_named_now(key: str) -> str:
    layer, dot, rest = key.partition(".")
    return _OLD_LAYERS.get(layer, layer) + dot + rest
