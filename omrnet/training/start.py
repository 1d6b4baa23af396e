"""Starting from the weights of an earlier bundle."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from safetensors import SafetensorError
from safetensors.torch import load
from torch import Tensor, nn

from omrnet.errors import ModelError
from omrnet.recognize.bundle import Bundle

_PER_CLASS = ("classes.weight", "classes.bias")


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
            weights = load(content)
        except (OSError, SafetensorError) as error:
            raise ModelError(f"{name}: its {network}.safetensors is missing or damaged") from error
        card = bundle.cards[network]
        return cls(
            name, card.classes, weights, {"sha256": hashlib.sha256(content).hexdigest(), "provenance": card.provenance}
        )

    def load_into(self, network: nn.Module, classes: Sequence[str]) -> None:
        """A class that is new keeps its fresh weights."""
        weights, fresh = dict(self.weights), network.state_dict()
        try:
            for key in set(_PER_CLASS) & set(fresh):
                weights[key] = fresh[key].clone()
                weights[key][[classes.index(name) for name in self.classes]] = self.weights[key].float()
            network.load_state_dict(weights)
        except (RuntimeError, KeyError) as error:
            raise ModelError(
                f"{self.name}: its shape is not that of model.widths and model.depths; model.init=null starts afresh"
            ) from error
