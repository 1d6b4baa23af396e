"""Recording a run in MLflow."""

from __future__ import annotations

import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import mlflow
from lightning.pytorch.loggers import MLFlowLogger
from lightning.pytorch.utilities import rank_zero_only

from omrnet.errors import OmrnetError, in_a_line
from omrnet.evaluation import reports
from omrnet.evaluation.networks import Scores
from omrnet.evaluation.pages import PageScore, pooled
from omrnet.evaluation.pictures import draw_confusion
from omrnet.files import write_atomically
from omrnet.notation.geometry import Image
from omrnet.recognize.locate import ARTIFACT
from omrnet.training.config import Config, TrackingConfig
from omrnet.training.mlflow_model import write_model_files

UNFINISHED = "unfinished.json"  # lies beside the checkpoint until the run is through
_DATABASE = re.compile(r"(sqlite|postgresql|mysql|mssql)(\+\w+)?:")


@dataclass(frozen=True)
class Run:
    logger: MLFlowLogger
    folder: Path
    resumed: bool
    config: TrackingConfig

    def log_real_pages(self, stage: str, scores: Sequence[PageScore]) -> dict[str, float]:
        """Log the figures as ``STAGE/notes`` and so on, with the reports of ``omrnet eval``; and give the figures."""
        client, run_id = self.logger.experiment, self.logger.run_id
        figures = {name: value for name, value in pooled(scores).figures.items() if value is not None}
        self.logger.log_metrics({f"{stage}/{name}": value for name, value in figures.items()})
        client.log_text(run_id, reports.to_json(scores).decode(), f"eval/{stage}.json")
        client.log_text(run_id, reports.to_html(scores, f"Real pages: {stage}").decode(), f"eval/{stage}.html")
        return figures

    def finish(self, scores: Scores, pictures: Iterable[Image], bundle: Path, is_through: bool) -> None:
        """A run that is not through can be resumed."""
        client, run_id = self.logger.experiment, self.logger.run_id
        per_class = "AP50" if "mAP50" in scores.headline else "accuracy"
        self.logger.log_metrics({f"final/{name}": value for name, value in scores.headline.items()})
        self.logger.log_metrics({f"{per_class}/{name}": value for name, value in scores.per_class.items()})
        client.log_figure(run_id, draw_confusion(scores), "confusion.png")
        client.log_dict(run_id, {"classes": scores.names, "counts": scores.confusion.tolist()}, "confusion.json")
        for number, picture in enumerate(pictures, 1):
            client.log_image(run_id, picture, f"samples/{number}.png")
        log_bundle(client, str(run_id), bundle)
        if self.config.register_as:
            register(client, self.config.register_as, str(run_id), self.config.alias)
        client.set_terminated(run_id)
        if is_through:
            (self.folder / UNFINISHED).unlink()


def log_bundle(client: mlflow.MlflowClient, run_id: str, bundle: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        model = shutil.copytree(bundle, Path(folder, ARTIFACT))
        write_model_files(model, run_id, ARTIFACT)
        client.log_artifacts(run_id, str(model), ARTIFACT)


def register(client: mlflow.MlflowClient, name: str, run_id: str, alias: str | None = None) -> None:
    """Make a run's bundle the next version of a model, or its first."""
    try:
        client.create_registered_model(name)
    except mlflow.MlflowException as error:
        if error.error_code != "RESOURCE_ALREADY_EXISTS":
            raise OmrnetError(f"{name}: cannot be registered: {' '.join(str(error).split())[:300]}") from error
    made = client.create_model_version(name, f"{client.get_run(run_id).info.artifact_uri}/{ARTIFACT}", run_id)
    try:
        if alias:
            client.set_registered_model_alias(name, alias, made.version)
    except mlflow.MlflowException as error:
        raise OmrnetError(f"{name}: version {made.version} cannot be called {alias}: {in_a_line(error)}") from error


def start_run(config: Config, folder: Path, checkpoint: Path) -> Run:
    """Open a new run; or the unfinished one in ``folder``, if it had the same settings and left a checkpoint."""
    if config.tracking.alias and not config.tracking.register_as:
        raise OmrnetError("tracking.alias needs tracking.register_as, the model's name")
    uri, artifacts = _store(config)
    earlier = json.loads((folder / UNFINISHED).read_bytes()) if (folder / UNFINISHED).exists() else {}
    resumed = config.trainer.resume and checkpoint.exists() and config.is_run_of(earlier.get("settings", {}))
    logger = MLFlowLogger(
        config.tracking.experiment,
        config.model.name,
        uri,
        artifact_location=artifacts,
        run_id=earlier["run_id"] if resumed else None,
    )
    if getattr(rank_zero_only, "rank", 0) == 0:
        try:
            if resumed:
                logger.experiment.update_run(logger.run_id, status="RUNNING")
            else:
                checkpoint.unlink(missing_ok=True)
                logger.log_hyperparams(asdict(config))
                write_atomically(
                    folder / UNFINISHED, json.dumps({"run_id": logger.run_id, "settings": config.identity}).encode()
                )
            if config.sweep:
                logger.experiment.set_tag(logger.run_id, "mlflow.parentRunId", _sweep_run(logger, config.sweep))
        except mlflow.MlflowException as error:
            raise OmrnetError(f"the MLflow store cannot be used: {' '.join(str(error).split())[:300]}") from error
    return Run(logger, folder, resumed, config.tracking)


def _store(config: Config) -> tuple[str, str | None]:
    """The store's URI, and where its artifacts go: a server sees to that itself, but a database would use ./mlruns."""
    database = Path(config.tracking.database).resolve()
    if not (uri := os.environ.get("MLFLOW_TRACKING_URI")):
        database.parent.mkdir(parents=True, exist_ok=True)
        uri = f"sqlite:///{database}"
    if not _DATABASE.match(uri):
        return uri, None
    if uri.startswith("sqlite"):
        named = Path(uri.partition(":///")[2].partition("?")[0]).resolve()
        database = database if named.is_relative_to(Path.cwd().resolve()) else named  # keep the checkout clean
    return uri, database.with_name("artifacts").as_uri()


def _sweep_run(logger: MLFlowLogger, sweep: str) -> str:
    """The run that the runs of a sweep are nested under. The first of them makes it."""
    client, name = logger.experiment, f"sweep {sweep}"
    for run in client.search_runs([logger.experiment_id], f"attributes.run_name = {json.dumps(name)}"):
        return str(run.info.run_id)
    run_id = client.create_run(logger.experiment_id, run_name=name).info.run_id
    client.set_terminated(run_id)
    return str(run_id)
