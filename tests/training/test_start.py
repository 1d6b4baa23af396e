import pytest
import torch

from omrnet.errors import ModelError
from omrnet.training.networks import ClassifierNet, DetectorNet
from omrnet.training.start import Start

OLD, NEW = ("a", "b", "c"), ("z", "c", "a", "y", "b")
WHERE = [NEW.index(name) for name in OLD]
PIXELS = torch.randint(0, 255, (2, 1, 64, 48), generator=torch.Generator().manual_seed(0), dtype=torch.uint8)


def grown(kind, widths, depths):
    torch.manual_seed(0)
    old, new = kind(len(OLD), [4, 8, 8, 16], [0, 1, 1, 0]).eval(), kind(len(NEW), widths, depths).eval()
    Start("old", OLD, old.state_dict(), {}).load_into(new, NEW)
    return old, new


def test_a_wider_and_deeper_detector_begins_with_the_old_answers():
    cells = torch.tensor([[0, 1, 3, 4], [1, 0, 9, 2]])
    answers = []
    for network in grown(DetectorNet, [8, 12, 16, 24], [0, 2, 1, 1]):
        objectness, *features = network.features(PIXELS)
        answers.append((objectness, *network.describe(*features, cells)))
    before, (objectness, boxes, classes) = answers
    torch.testing.assert_close((objectness, boxes, classes[:, WHERE]), before, atol=2e-3, rtol=0)


def test_a_classifier_keeps_each_old_class_under_its_name():
    old, new = grown(ClassifierNet, [4, 8, 8, 16], [0, 1, 1, 0])
    torch.testing.assert_close(new.unnormalized(PIXELS)[:, WHERE], old.unnormalized(PIXELS))


@pytest.mark.parametrize(("widths", "depths"), [([4, 4, 8, 16], [0, 1, 1, 0]), ([4, 8, 8, 16], [0, 0, 1, 0])])
def test_a_smaller_network_is_refused(widths, depths):
    with pytest.raises(ModelError, match="its shape is not"):
        grown(DetectorNet, widths, depths)


def test_a_new_class_does_not_outshout_the_old_ones():
    old = ClassifierNet(len(OLD), [4, 8, 8, 16], [0, 1, 1, 0]).eval()
    old.logits[-1].bias.data -= 30  # as training leaves it: only the differences count
    Start("old", OLD, old.state_dict(), {}).load_into(
        new := ClassifierNet(len(NEW), [4, 8, 8, 16], [0, 1, 1, 0]).eval(), NEW
    )
    assert set(new(PIXELS).argmax(1).tolist()) <= set(WHERE)
