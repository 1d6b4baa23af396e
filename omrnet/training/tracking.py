"""Recording a run in MLflow."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

import mlflow
from lightning.pytorch.loggers import MLFlowLogger
from lightning.pytorch.utilities import rank_zero_only

from omrnet.errors import OmrnetError
from omrnet.evaluation.networks import Scores
from omrnet.evaluation.pictures import draw_confusion
from omrnet.files import write_atomically
from omrnet.notation.geometry import Image
from omrnet.recognize.locate import ARTIFACT
from omrnet.training.config import Config

UNFINISHED = "unfinished.json"  # lies beside the checkpoint until the run is through
_DATABASE = re.compile(r"(sqlite|postgresql|mysql|mssql)(\+\w+)?:")


@dataclass(frozen=True)
class Run:
    logger: MLFlowLogger
    folder: Path
    resumed: bool
    register_as: str | None

    def finish(self, scores: Scores, pictures: Iterable[Image], bundle: Path) -> None:
        client, run_id = self.logger.experiment, self.logger.run_id
        per_class = "AP50" if "mAP50" in scores.headline else "accuracy"
        self.logger.log_metrics({f"final/{name}": value for name, value in scores.headline.items()})
        self.logger.log_metrics({f"{per_class}/{name}": value for name, value in scores.per_class.items()})
        client.log_figure(run_id, draw_confusion(scores), "confusion.png")
        client.log_dict(run_id, {"classes": scores.names, "counts": scores.confusion.tolist()}, "confusion.json")
        for number, picture in enumerate(pictures, 1):
            client.log_image(run_id, picture, f"samples/{number}.png")
        client.log_artifacts(run_id, str(bundle), ARTIFACT)
        if self.register_as:
            register(client, self.register_as, str(run_id))
        client.set_terminated(run_id)
        (self.folder / UNFINISHED).unlink()


def register(client: mlflow.MlflowClient, name: str, run_id: str) -> None:
    """Make a run's bundle the next version of a model, or its first."""
    try:
        client.create_registered_model(name)
    except mlflow.MlflowException as error:
        if error.error_code != "RESOURCE_ALREADY_EXISTS":
            raise OmrnetError(f"{name}: cannot be registered: {' '.join(str(error).split())[:300]}") from error
    client.create_model_version(name, f"{client.get_run(run_id).info.artifact_uri}/{ARTIFACT}", run_id)


def start_run(config: Config, folder: Path, checkpoint: Path) -> Run:
    """Open a new run; or the unfinished one in ``folder``, if it had the same settings and left a checkpoint."""
    settings = {key: value for key, value in asdict(config).items() if key != "trainer"}
    uri, artifacts = _store(config)
    earlier = json.loads((folder / UNFINISHED).read_bytes()) if (folder / UNFINISHED).exists() else {}
    resumed = config.trainer.resume and checkpoint.exists() and earlier.get("settings") == settings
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
                    folder / UNFINISHED, json.dumps({"run_id": logger.run_id, "settings": settings}).encode()
                )
            if config.sweep:
                logger.experiment.set_tag(logger.run_id, "mlflow.parentRunId", _sweep_run(logger, config.sweep))
        except mlflow.MlflowException as error:
            raise OmrnetError(f"the MLflow store cannot be used: {' '.join(str(error).split())[:300]}") from error
    return Run(logger, folder, resumed, config.tracking.register_as)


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
