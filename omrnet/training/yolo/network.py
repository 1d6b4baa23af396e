"""An Ultralytics network that answers as our own detector does, so that the reader cannot tell them apart."""

from __future__ import annotations

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from torch import Tensor, nn
from torch.nn import functional
from torchvision.ops import box_convert

from omrnet.evaluation.ultralytics_calls import undisturbed
from omrnet.training.networks import MIN_OBJECTNESS
from omrnet.training.targets import LAYER_COUNT, layer_of

with undisturbed():
    from ultralytics.cfg import get_cfg
    from ultralytics.nn.tasks import DetectionModel

_RARE = -7.5  # the starting logit of a class. Ultralytics' own expects five objects in a photo, and a page has 1,000.
_WORTH_ADDING = MIN_OBJECTNESS / 4  # an anchor's best score, below which its scores are not added up


class YoloNet(nn.Module):
    def __init__(self, architecture: dict[str, Any], classes: Sequence[str]) -> None:
        super().__init__()
        self.channels = int(architecture.get("channels", 3))
        self.yolo = DetectionModel(deepcopy(architecture) | {"nc": len(classes)}, self.channels, verbose=False)
        self.yolo.args = get_cfg()  # the gains of its loss
        head = self.yolo.model[-1]
        head.dynamic = True  # no two pages have one size
        head.one2one_cv2 = head.one2one_cv3 = None  # it spares the suppression of neighbours, whose votes we want
        for branch in head.cv3:
            branch[-1].bias.data.fill_(_RARE)
        self.class_layer = tuple(f"yolo.model.{head.i}.cv3.{i}.{len(branch) - 1}." for i, branch in enumerate(head.cv3))
        self.strides = [int(stride) for stride in head.stride]
        self.layers = [layer_of(name) for name in classes]

    def raw(self, pixels: Tensor) -> Any:
        """What Ultralytics' network gives, on the pixels padded with paper to a multiple of its coarsest stride."""
        grid = max(self.strides)
        below, right = ((side + grid - 1) // grid * grid - side for side in pixels.shape[2:])
        padded = functional.pad(pixels.float() / 255, (0, right, 0, below), value=1.0)
        return self.yolo(padded.expand(-1, self.channels, -1, -1))

    def forward(self, pixels: Tensor) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        """A YOLO has no objectness: that of a layer of symbols is the sum of its classes' scores."""
        anchors = self.raw(pixels)[0][0]
        anchors = anchors.index_select(1, (anchors[4:].amax(0) > _WORTH_ADDING).nonzero()[:, 0]).transpose(0, 1)
        boxes, scores = box_convert(anchors[:, :4], "cxcywh", "xyxy"), anchors[:, 4:]
        members = scores.new_tensor([[layer == own for own in self.layers] for layer in range(LAYER_COUNT)])
        objectness = scores @ members.transpose(0, 1)
        anchor, layer = (objectness > MIN_OBJECTNESS).nonzero().unbind(1)
        odds = scores.index_select(0, anchor) * members.index_select(0, layer)
        total = odds.sum(1)
        return layer, total.clamp(max=1), boxes.index_select(0, anchor), odds / total[:, None]
