"""A training run from start to finish, and the other stages of the pipeline."""

from __future__ import annotations

import json
import logging
from dataclasses import asdict
from pathlib import Path

import lightning
from safetensors import SafetensorError
from safetensors.torch import load_file

from omrnet.datasets.generate import generate
from omrnet.datasets.patches import collect_patches
from omrnet.datasets.yolo import YoloDataset
from omrnet.errors import DatasetError, ModelError
from omrnet.evaluation.networks import score_classifier, score_detector
from omrnet.files import write_atomically
from omrnet.recognize.bundle import NETWORKS, SHIPPED, Bundle, Card, as_network
from omrnet.training.config import Config
from omrnet.training.export import export_network, merge_bundles
from omrnet.training.loop import fit
from omrnet.training.tasks import Task, make_task
from omrnet.training.tracking import record_results, start_run

log = logging.getLogger(__name__)


def train(config: Config) -> Bundle:
    """Train one network. The result is a whole bundle: its other network is the shipped one."""
    root, name = Path(config.data.root), config.model.name
    dataset = YoloDataset.open(root) if (root / "data.yaml").exists() else generate(config.data)
    lightning.seed_everything(config.seed, verbose=False)
    task = make_task(config.model, dataset, config.seed)
    if config.model.init:
        _start_from(task, Path(config.model.init))
    folder = Path(config.output) / name
    logger = start_run(config.tracking, name)
    logger.log_hyperparams(asdict(config))
    fit(task, config.trainer, folder, logger)

    recipe = {key: value for key, value in asdict(config.model).items() if key != "init"}
    provenance = {"seed": config.seed, "model": recipe, "data": dataset.provenance, "fine_tuned": bool(config.model.init)}
    card = Card(task.classes, config.model.pixels_per_space, config.model.threshold, provenance)
    bundle = export_network(task, card, folder / "bundle", Bundle.open() if (SHIPPED / "bundle.json").exists() else None)
    exported = as_network(bundle.session(name))
    scores = task.score(exported)
    record_results(logger, scores, task.pictures(exported), bundle.folder)
    log.info("%s: %s; the bundle is in %s", name, scores.headline, bundle.folder)
    return bundle


def _start_from(task: Task, folder: Path) -> None:
    file = folder / f"{task.config.name}.safetensors"
    try:
        task.network.load_state_dict(load_file(file))
    except (OSError, RuntimeError, SafetensorError) as error:
        raise ModelError(f"{file}: cannot start from these weights: {' '.join(str(error).split())[:200]}") from error


def export(config: Config) -> Bundle:
    """Join the detector and the classifier of two runs into ``OUTPUT/bundle``."""
    output = Path(config.output)
    return merge_bundles({name: Bundle.open(output / name / "bundle") for name in NETWORKS}, output / "bundle")


def evaluate(config: Config) -> dict[str, dict[str, float]]:
    """Score ``OUTPUT/bundle`` on the validation split, and write ``OUTPUT/metrics.json``."""
    folder = Path(config.output) / "bundle"
    bundle, dataset = Bundle.open(folder), YoloDataset.open(Path(config.data.root))
    detector, classifier = (bundle.cards[name] for name in NETWORKS)
    if detector.classes != dataset.names:
        raise DatasetError(f"{dataset.root}: its classes are not those of {folder}")
    pages = (dataset.load(file, detector.pixels_per_space) for file in dataset.images("val"))
    patches = collect_patches(dataset, "val", classifier.pixels_per_space)
    find, name = (as_network(bundle.session(network)) for network in NETWORKS)
    metrics = {
        "detector": score_detector(find, pages, detector.classes, detector.threshold).headline,
        "classifier": score_classifier(lambda pixels: name(pixels)[0], patches, classifier.classes).headline,
    }
    write_atomically(Path(config.output) / "metrics.json", json.dumps(metrics, indent=1).encode() + b"\n")
    log.info("%s", metrics)
    return metrics
