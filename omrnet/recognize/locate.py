"""From what a user calls a model to a bundle on disk."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from omrnet.errors import ModelError

SHIPPED = Path(__file__).parent / "shipped"
HANDWRITING = "handwriting"  # the subfolder of a bundle's second bundle
_NAMED = {"shipped": SHIPPED, f"shipped/{HANDWRITING}": SHIPPED / HANDWRITING}
ARTIFACT = "bundle"  # a run's folder of that name
LOCAL_STORE = Path("runs/mlflow.db")  # where training logs, unless MLFLOW_TRACKING_URI says otherwise


@contextmanager
def folder_of(model: str | os.PathLike[str] | None) -> Iterator[Path]:
    """A shipped bundle, a folder, or an MLflow run or registered model, which is fetched for the while."""
    if model is None or (isinstance(model, str) and model in _NAMED):
        yield _NAMED[model or "shipped"]
    elif re.match("(runs|models):/", str(model)):
        with tempfile.TemporaryDirectory() as folder:
            yield _fetch(str(model).rstrip("/"), folder)
    else:
        yield Path(model)


def _fetch(uri: str, folder: str) -> Path:
    os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
    os.environ.setdefault("MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR", "false")
    os.environ.setdefault("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "2")  # by default it waits minutes for a dead server
    if re.fullmatch("models:/[^/@]*", uri):
        raise ModelError(f"{uri}: name a version too, as in models:/NAME/1")
    store = os.environ.get("MLFLOW_TRACKING_URI") or (LOCAL_STORE.exists() and f"sqlite:///{LOCAL_STORE.resolve()}")
    if not store:
        raise ModelError(f"{uri}: there is no {LOCAL_STORE} here, and MLFLOW_TRACKING_URI is not set")
    try:
        import mlflow
        from mlflow.store.artifact.utils.models import get_model_name_and_version
    except ModuleNotFoundError as error:
        raise ModelError(f"{uri}: this needs MLflow: install omrnet with its [train] extra") from error
    registry = os.environ.get("MLFLOW_REGISTRY_URI") or store
    try:
        if uri.startswith("models:"):  # MLflow itself would look this up in its default store, and make one
            client = mlflow.MlflowClient(store, registry)
            whole = client.get_model_version_download_uri(*get_model_name_and_version(client, uri))
        else:
            whole = f"{uri}/{ARTIFACT}" if re.fullmatch("runs:/[^/]+", uri) else uri
        return Path(
            mlflow.artifacts.download_artifacts(whole, dst_path=folder, tracking_uri=store, registry_uri=registry)
        )
    except (mlflow.MlflowException, OSError) as error:
        raise ModelError(f"{uri}: cannot be fetched: {' '.join(str(error).split())[:200]}") from error
