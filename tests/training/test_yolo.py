"""An Ultralytics network as the detector."""

import os
import socket
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import torch
import yaml

import omrnet
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.recognize.bundle import Bundle, as_network
from omrnet.recognize.detector import detect
from omrnet.training.batches import Pages
from omrnet.training.optimizer import Muon
from omrnet.training.run import prepare, train
from omrnet.training.yolo.files import Checkpoint, read_architecture, tasks
from omrnet.training.yolo.loss import yolo_batch, yolo_loss
from omrnet.training.yolo.network import YoloNet
from omrnet.training.yolo.task import YoloTask
from tests.training.test_learning import batches_of, page_of

TINY = {
    "nc": 2,
    "reg_max": 4,
    "backbone": [[-1, 1, "Conv", [8, 3, 2]], [-1, 1, "Conv", [16, 3, 2]], [-1, 1, "Conv", [16, 3, 8]]],
    "head": [[[1, 2], 1, "Detect", ["nc"]]],
}
NAMES = ("gClef", "noteheadBlack")


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("it opened a connection"))


def batch_of(page, size=2):
    batches = batches_of(size, Pages([replace(page, lacking=page.lacking[:2])]), names=NAMES)
    return yolo_batch(batches.crops(0), batches.layers)


def test_it_learns_a_symbol_and_the_reader_finds_it_there():
    torch.manual_seed(0)
    network, page = YoloNet(TINY, NAMES), page_of(1)
    optimizer, batch = Muon(network, 0.02, 0), batch_of(page)
    for module in network.modules():
        module.momentum = 0.5  # of the batch norms, which have few steps to settle in
    for _ in range(60):
        optimizer.zero_grad()
        sum(yolo_loss(network, batch).values()).backward()
        optimizer.step()
    network.eval()
    found = detect(lambda pixels: [each.detach().numpy() for each in network(torch.tensor(pixels))], page.image)
    best = found.confidences.argmax()
    assert (found.classes[best], found.confidences[best] > 0.25) == (1, True)
    assert found.boxes[best] == pytest.approx(page.boxes[0], abs=3)


@pytest.mark.parametrize("excuse", ["mask", "lacking"])
def test_what_is_masked_or_lacking_is_not_taught_as_background(excuse):
    network, page = YoloNet(TINY, NAMES), page_of(1)
    for branch in network.yolo.model[-1].cv3:
        branch[-1].bias.data[0] = 5  # it sees a clef everywhere
    excused = replace(page, mask=np.ones(page.image.shape, bool)) if excuse == "mask" else page_of(1, lacking=[0])
    blamed, spared = (yolo_loss(network, batch_of(each)) for each in (page, excused))
    assert 0 < spared["class"] < 0.02 * blamed["class"]
    assert spared["box"] == blamed["box"] > 0


def test_a_smoke_run_resumes_and_ends_in_a_bundle_that_can_be_trained_on(lab, monkeypatch):
    Path("tiny.yaml").write_text(yaml.safe_dump(TINY), "utf-16")
    settings = ["model=yolo", "experiment=smoke", *lab.data(), f"model.architecture={Path('tiny.yaml').absolute()}"]
    settings += ["model.epochs=2", "model.steps_per_epoch=1"]
    batch, asked = YoloTask.batch, []

    def fails_once(task, number):
        asked.append(number)
        if asked == [0, 1]:
            raise MemoryError
        return batch(task, number)

    monkeypatch.setattr(YoloTask, "batch", fails_once)
    with pytest.raises(MemoryError):
        train(lab.config(*settings))
    train(lab.config(*settings))
    [run] = lab.runs()
    assert (asked, run.info.status) == ([0, 1, 1], "FINISHED")
    assert {"loss/box", "loss/class", "loss/edges", "final/mAP50"} <= set(run.data.metrics)
    bundle = Bundle.open(Path("runs/smoke/yolo/bundle"))
    assert bundle.cards["detector"].provenance["model"]["architecture"] == "tiny.yaml"
    answers = as_network(bundle.fastest_session("detector"))(np.zeros((1, 1, 48, 80), np.uint8))
    assert [answer.shape[1:] for answer in answers] == [(), (), (4,), (len(VOCABULARY),)]

    config = lab.config(*settings, f"model.init={bundle.folder}", "model.added_classes=[neume]")
    start = YoloTask.start_of(config.model, bundle)
    weights = prepare(config, start).network.state_dict()
    assert all(weights[key][: len(old)].half().equal(old) for key, old in start.weights.items() if old.dim())


@pytest.mark.parametrize("name", ["yolov8n-p2.yaml", "yolo26n.yaml"])
def test_ultralytics_own_networks_train_every_weight(name):
    network = YoloNet(read_architecture(name), NAMES)
    sum(yolo_loss(network, batch_of(page_of(1), size=1)).values()).backward()
    assert all(weight.grad is not None for weight in network.parameters() if weight.requires_grad)


def test_a_checkpoint_brings_its_network_and_its_classes_by_name(lab):
    model = tasks.DetectionModel(TINY | {"nc": 100}, verbose=False)
    model.names |= {3: "person", 7: "gClef"}
    torch.save({"model": model}, "it's.pt")
    config = lab.config("model=yolo", *lab.data(), 'model.init="it\'s.pt"')
    task = prepare(config, YoloTask.start_of(config.model, Bundle.open()))
    ours, theirs = task.network.yolo.model, model.model
    assert task.classes == VOCABULARY
    assert ours[0].conv.weight.equal(theirs[0].conv.weight)
    assert ours[-1].cv3[0][-1].weight[VOCABULARY.index("gClef")].equal(theirs[-1].cv3[0][-1].weight[7])


class MakesAFolder:
    def __reduce__(self):
        return os.mkdir, ("made",)


def test_a_checkpoint_is_not_fetched_and_runs_no_code(lab):
    with pytest.raises(omrnet.ModelError, match=r"yolo11n\.pt: no such file; nothing is downloaded"):
        Checkpoint.read("yolo11n.pt", ())
    torch.save({"model": MakesAFolder()}, "code.pt")
    Path("yolo11n.pt").write_bytes(b"cut short")
    for name in ("code.pt", "yolo11n.pt"):
        with pytest.raises(omrnet.ModelError, match=f"{name}: not a checkpoint"):
            Checkpoint.read(name, ())
    assert {file.name for file in lab.folder.iterdir()} == {"runs", "code.pt", "yolo11n.pt"}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("yolo99.yaml", "no such file"),
        ("http://127.0.0.1:9/yolo.yaml", "no such file"),
        ("yolo11n.pt", r"goes in model\.init"),
        ("yolo11n-seg.yaml", "must be Detect"),
    ],
)
def test_a_network_that_cannot_be_trained_is_refused_in_a_line(name, cause):
    with pytest.raises(omrnet.ModelError, match=cause):
        read_architecture(name)
