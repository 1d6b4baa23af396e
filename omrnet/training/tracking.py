"""Recording a run in MLflow."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

import mlflow
from lightning.pytorch.loggers import MLFlowLogger

from omrnet.evaluation.networks import Scores
from omrnet.evaluation.pictures import draw_confusion
from omrnet.notation.geometry import Image
from omrnet.training.config import TrackingConfig


def start_run(config: TrackingConfig, name: str) -> MLFlowLogger:
    """Log to the server in ``MLFLOW_TRACKING_URI``, or else to a SQLite file with its artifacts beside it."""
    if uri := os.environ.get("MLFLOW_TRACKING_URI"):
        return MLFlowLogger(config.experiment, name, uri)
    database = Path(config.database).resolve()
    database.parent.mkdir(parents=True, exist_ok=True)
    artifacts = database.with_name("artifacts").as_uri()
    return MLFlowLogger(config.experiment, name, f"sqlite:///{database}", artifact_location=artifacts)


def record_results(logger: MLFlowLogger, scores: Scores, pictures: Iterable[Image], bundle: Path) -> None:
    client: mlflow.MlflowClient = logger.experiment
    per_class = "AP50" if "mAP50" in scores.headline else "accuracy"
    logger.log_metrics({f"final/{name}": value for name, value in scores.headline.items()})
    logger.log_metrics({f"{per_class}/{name}": value for name, value in scores.per_class.items()})
    client.log_figure(logger.run_id, draw_confusion(scores), "confusion.png")
    client.log_dict(logger.run_id, {"classes": scores.names, "counts": scores.confusion.tolist()}, "confusion.json")
    for number, picture in enumerate(pictures, 1):
        client.log_image(logger.run_id, picture, f"samples/{number}.png")
    client.log_artifacts(logger.run_id, str(bundle), "bundle")
