"""Muon for the hidden weights, AdamW for the rest.

``torch.optim.Muon`` takes only matrices and has no rule for other parameters, so a convolution
cannot use it. Here the AdamW step of each hidden weight is replaced by an orthogonalized one.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor, nn

from omrnet.training.hardware import has_bf16

MOMENTUM = 0.95
MIN_SIDE = 16  # a matrix with fewer rows or columns is an input or output layer
_NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)  # Keller Jordan's coefficients
_ADAM_SIZED = 0.2  # brings an orthogonal update to the size of AdamW's, so both take one learning rate


def _orthogonalize(matrix: Tensor) -> Tensor:
    if matrix.shape[0] > matrix.shape[1]:
        return _orthogonalize(matrix.T).T
    a, b, c = _NEWTON_SCHULZ
    matrix = (matrix / (matrix.norm() + 1e-7)).to(torch.bfloat16 if has_bf16(matrix.is_cuda) else torch.float32)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=b, alpha=c), matrix, beta=a)
    return matrix


class Muon(torch.optim.AdamW):
    def __init__(self, network: nn.Module, learning_rate: float, weight_decay: float) -> None:
        layers = [module.weight for module in network.modules() if isinstance(module, nn.Conv2d | nn.Linear)]
        hidden = [weight for weight in layers[:-1] if min(weight.flatten(1).shape) >= MIN_SIDE]  # not the last
        others = [p for p in network.parameters() if all(p is not weight for weight in hidden)]
        groups: list[dict[str, Any]] = [{"params": others, "weight_decay": 0.0}, {"params": hidden}]
        super().__init__(groups, learning_rate, betas=(0.9, 0.99), weight_decay=weight_decay, fused=True)

    def step(self, closure: Callable[[], Any] | None = None) -> Any:
        loss = closure() if closure else None
        group = self.param_groups[1]
        with torch.no_grad():
            for weight in group["params"]:
                self.state[weight].setdefault("step", torch.zeros(()))  # AdamW looks for it on resuming
                momentum = self.state[weight].setdefault("momentum", torch.zeros_like(weight))
                update = weight.grad.lerp(momentum.lerp_(weight.grad, 1 - MOMENTUM), MOMENTUM).flatten(1)
                step = group["lr"] * _ADAM_SIZED * max(update.shape) ** 0.5
                weight.mul_(1 - group["lr"] * group["weight_decay"])
                weight.sub_(_orthogonalize(update).view(weight.shape), alpha=step)
                weight.grad = None  # so that AdamW passes it over
        super().step()
        return loss
