"""The networks. All take 8-bit gray pixels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol

import torch
import torchvision
from torch import Tensor, nn
from torch.nn import functional

from omrnet.errors import ModelError, in_a_line
from omrnet.recognize.patches import PATCH_SIZE
from omrnet.training.targets import BOX_UNIT, LAYER_COUNT, STRIDE

MIN_OBJECTNESS = 0.1  # a cell below this is not asked for a box and a class
_RARE = -5.0  # the starting logit of objectness: nearly every cell is empty


class Net(Protocol):
    """``class_layer`` is how the names begin of the weights that have a row for each class."""

    @property
    def class_layer(self) -> str | tuple[str, ...]: ...

    def state_dict(self) -> dict[str, Any]: ...


def _conv(inputs: int, outputs: int, stride: int = 1, kernel: int = 3) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, kernel // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class _Residual(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.conv = _conv(width, width)

    def forward(self, features: Tensor) -> Tensor:
        return features + self.conv(features)  # type: ignore[no-any-return]


def _stages(widths: Sequence[int], depths: Sequence[int]) -> list[nn.Module]:
    """Each stage halves the picture and then refines it ``depth`` times."""
    return [
        nn.Sequential(_conv(inputs, width, stride=2), *(_Residual(width) for _ in range(depth)))
        for inputs, width, depth in zip((1, *widths), widths, depths, strict=False)
    ]


def _ink(pixels: Tensor) -> Tensor:
    """Paper is zero, so that a convolution's padding looks like more paper."""
    return 1 - pixels.float() / 255


class DetectorNet(nn.Module):
    """A YOLO on one fine grid: every cell says whether a symbol is centred near it, then where and which.

    Objectness is computed for every cell, once for each layer of symbols that may overlap. Box and
    class come from a small perceptron that runs only on the few cells that hold something.
    """

    def __init__(self, class_count: int, widths: Sequence[int], depths: Sequence[int]) -> None:
        super().__init__()
        _, fine, middle, coarse = widths
        hidden = 2 * coarse
        self.stages = nn.ModuleList(_stages(widths, depths))
        self.from_coarse, self.mix_middle = _conv(coarse, middle, kernel=1), _Residual(middle)
        self.from_middle, self.mix_fine = _conv(middle, fine, kernel=1), _Residual(fine)
        self.objectness = nn.Conv2d(fine, LAYER_COUNT, 1)
        self.class_layer = "classes."
        self.query = nn.Embedding(LAYER_COUNT * 4, hidden)
        self.gather = nn.Linear(fine + middle, hidden)
        self.mlp = nn.Sequential(nn.ReLU(), nn.Linear(hidden, hidden), nn.ReLU())
        self.box, self.classes = nn.Linear(hidden, 4), nn.Linear(hidden, class_count)
        self.objectness.bias.data.fill_(_RARE)  # type: ignore[union-attr]
        self.query.weight.data.mul_(0.3)

    def features(self, pixels: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """The objectness logits, and the features at strides 4 and 8."""
        fine = self.stages[1](self.stages[0](_ink(pixels)))
        middle = self.stages[2](fine)
        coarse = self.stages[3](middle)
        middle = self.mix_middle(middle + functional.interpolate(self.from_coarse(coarse), scale_factor=2.0))
        fine = self.mix_fine(fine + functional.interpolate(self.from_middle(middle), scale_factor=2.0))
        return self.objectness(fine), fine, middle

    def describe(self, fine: Tensor, middle: Tensor, cells: Tensor) -> tuple[Tensor, Tensor]:
        """Box edges from the cell's centre, and class logits, for rows of (image, layer, row, column)."""
        image, layer, row, column = cells.unbind(1)
        features = [_at(fine, image, row, column), _at(middle, image, row // 2, column // 2)]
        # The coarser features are shared by four cells, so say which of them is asking.
        query = self.query(layer * 4 + row % 2 * 2 + column % 2)
        hidden = self.mlp(self.gather(torch.cat(features, 1)) + query)
        return self.box(hidden), self.classes(hidden)

    def forward(self, pixels: Tensor) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        """The layer, objectness, box in pixels and class odds of each cell that saw something."""
        logits, fine, middle = self.features(pixels)
        objectness = logits.sigmoid()
        cells = (objectness > MIN_OBJECTNESS).nonzero()
        edges, classes = self.describe(fine, middle, cells)
        image, layer, row, column = cells.unbind(1)
        centres = (torch.stack([column, row, column, row], 1) + 0.5) * STRIDE
        return layer, objectness[image, layer, row, column], centres + edges * BOX_UNIT, classes.softmax(1)


def _at(features: Tensor, image: Tensor, row: Tensor, column: Tensor) -> Tensor:
    _, channels, height, width = features.shape
    return features.permute(0, 2, 3, 1).reshape(-1, channels).index_select(0, (image * height + row) * width + column)


class ClassifierNet(nn.Module):
    """A small CNN that names the digit or accidental at the centre of a patch."""

    def __init__(self, class_count: int, widths: Sequence[int], depths: Sequence[int]) -> None:
        super().__init__()
        cells = (PATCH_SIZE[0] >> len(widths)) * (PATCH_SIZE[1] >> len(widths))
        self.logits = nn.Sequential(
            *_stages(widths, depths),
            nn.Flatten(),
            nn.Linear(cells * widths[-1], 2 * widths[-1]),
            nn.ReLU(),
            nn.Linear(2 * widths[-1], class_count),
        )
        self.class_layer = f"logits.{len(self.logits) - 1}."

    def unnormalized(self, pixels: Tensor) -> Tensor:
        return self.logits(_ink(pixels))  # type: ignore[no-any-return]

    def forward(self, pixels: Tensor) -> Tensor:
        return self.unnormalized(pixels).softmax(1)


class TorchvisionClassifier(nn.Module):
    """One of torchvision's networks in the classifier's place, with fresh weights."""

    def __init__(self, class_count: int, architecture: str) -> None:
        super().__init__()
        if architecture not in torchvision.models.list_models(torchvision.models):
            raise ModelError(f"{architecture}: torchvision has no classifier of that name; try shufflenet_v2_x0_5")
        self.logits = torchvision.models.get_model(architecture, weights=None, num_classes=class_count)
        last = [name for name, module in self.named_modules() if isinstance(module, nn.Linear | nn.Conv2d)][-1]
        self.class_layer = f"{last}."
        try:
            with torch.no_grad():
                self(torch.zeros(2, 1, *PATCH_SIZE[::-1]))
        except (RuntimeError, AssertionError, AttributeError) as error:
            raise ModelError(f"{architecture}: it cannot be trained on small patches: {in_a_line(error)}") from error

    def unnormalized(self, pixels: Tensor) -> Tensor:
        return self.logits(_ink(pixels).expand(-1, 3, -1, -1))  # type: ignore[no-any-return]

    def forward(self, pixels: Tensor) -> Tensor:
        return self.unnormalized(pixels).softmax(1)
