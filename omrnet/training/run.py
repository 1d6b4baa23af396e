"""A training run from start to finish, and the other stages of the pipeline."""

from __future__ import annotations

import json
import logging
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

import lightning
from lightning.pytorch.utilities import rank_zero_only

from omrnet.datasets.patches import collect_patches
from omrnet.errors import OmrnetError
from omrnet.evaluation.networks import score_classifier, score_detector
from omrnet.files import write_atomically
from omrnet.recognize.bundle import NETWORKS, Bundle, Card, as_network, located
from omrnet.training.config import Config
from omrnet.training.export import export_network, merge_bundles
from omrnet.training.loop import CHECKPOINT, fit
from omrnet.training.real_pages import RealPages
from omrnet.training.sources import open_source, warn_of_problems
from omrnet.training.start import Start
from omrnet.training.task_types import task_type
from omrnet.training.tasks import Task
from omrnet.training.tracking import start_run

log = logging.getLogger(__name__)


def prepare(config: Config, start: Start | None = None) -> Task:
    """The network of a run, with its data and its first weights."""
    kind = task_type(config.model.name)
    classes = tuple(
        dict.fromkeys([*kind.standard_classes, *(start.classes if start else ()), *config.model.added_classes])
    )
    sources = [open_source(source, kind.labelled_as(classes)) for source in config.sources]
    lightning.seed_everything(config.seed, verbose=False)
    return kind(config.model, classes, sources, config.seed, start)


def train(config: Config) -> None:
    """Train one network. The result is a whole bundle, with the other network of ``model.init`` or the shipped one."""
    folder = Path(config.output) / config.model.name
    real_pages, other = _real_pages(config), _to_average_with(config)
    with located(None if config.model.checkpoint else config.model.init) as base:
        start = task_type(config.model.name).start_of(config.model, base)
        done_before = _done_before(start) if config.trainer.go_on else 0.0
        task = prepare(config, start)
        run = start_run(config, folder, folder / CHECKPOINT)
        if start and not run.resumed:
            task.network.eval()
            before = task.score(task.run_in_torch).headline
            run.logger.log_metrics({f"before/{figure}": value for figure, value in before.items()})
            if real_pages and not config.model.checkpoint:
                before |= run.log_real_pages("before", real_pages.score(base.folder))
            log.info("before: %s", _in_words(before))
        if (done := fit(task, config.trainer, folder, run.logger, run.resumed, done_before)) is None:
            return
        if other and done >= 1:
            task.average_with(other)
        provenance = _provenance(config, task, start) | {"schedule_done": done}
        card = Card(task.classes, config.model.pixels_per_space, config.model.threshold, provenance)
        bundle = export_network(task, card, folder / "bundle", base)
    exported = as_network(bundle.fastest_session(task.name))
    scores = task.score(exported)
    on_real_pages = run.log_real_pages("final", real_pages.score(bundle.folder)) if real_pages else {}
    run.finish(scores, task.pictures(exported), bundle.folder, is_through=done >= 1)
    warn_of_problems(task.sources)
    log.info("after: %s", _in_words(scores.headline | on_real_pages))
    log.info("the bundle is in %s, and in MLflow as runs:/%s", bundle.folder, run.logger.run_id)
    if done < 1:
        log.info("trainer.max_minutes were up at %.0f%% of the schedule; the same command goes on", 100 * done)


def _to_average_with(config: Config) -> Start | None:
    if (name := config.model.averaged_with) is None:
        return None
    with located(name) as bundle:
        return Start.of(bundle, config.model.name, name)


def _done_before(start: Start | None) -> float:
    match start and start.provenance:
        case {"provenance": {"schedule_done": float(done)}} if done < 1:
            return done
    raise OmrnetError("trainer.go_on needs a model.init from a run that was stopped before its end")


@rank_zero_only
def _real_pages(config: Config) -> RealPages | None:
    folder = config.tracking.eval_pages
    return RealPages(Path(folder), config.tracking.eval_ned, config.trainer.threads or None) if folder else None


def _in_words(figures: dict[str, float]) -> str:
    return ", ".join(f"{name} {value:.4f}" for name, value in figures.items())


def _provenance(config: Config, task: Task, start: Start | None) -> dict[str, object]:
    model = {key: value for key, value in asdict(config.model).items() if key != "init"}
    if architecture := config.model.checkpoint or config.model.architecture:
        model["architecture"] = Path(architecture).name
    return {
        "omrnet": version("omrnet"),
        "seed": config.seed,
        "processes": config.trainer.devices * config.trainer.nodes,
        "model": model,
        "data": [source.provenance for source in task.sources],
        "started_from": start and start.provenance,
    }


def export(config: Config) -> None:
    """Join the detector and the classifier of two runs into ``OUTPUT/bundle``."""
    output = Path(config.output)
    merge_bundles({name: Bundle.open(output / name / "bundle") for name in NETWORKS}, output / "bundle")


def evaluate(config: Config) -> None:
    """Score ``OUTPUT/bundle`` on the validation split, and write ``OUTPUT/metrics.json``."""
    bundle = Bundle.open(Path(config.output) / "bundle")
    detector, classifier = (bundle.cards[name] for name in NETWORKS)
    dataset = open_source(config.data, detector.classes).dataset
    find, name = (as_network(bundle.fastest_session(network)) for network in NETWORKS)
    patches = collect_patches(dataset, "val", classifier.pixels_per_space)
    scores = {
        "detector": score_detector(
            find, dataset.pages("val", detector.pixels_per_space), detector.classes, detector.threshold
        ),
        "classifier": score_classifier(lambda pixels: name(pixels)[0], patches, classifier.classes),
    }
    metrics = {network: each.headline for network, each in scores.items()}
    write_atomically(Path(config.output) / "metrics.json", json.dumps(metrics, indent=1).encode() + b"\n")
    for network, figures in metrics.items():
        log.info("%s: %s", network, _in_words(figures))
