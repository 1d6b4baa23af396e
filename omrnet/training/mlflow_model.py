"""The files that make a logged bundle an MLflow model too."""

from __future__ import annotations

import json
import platform
from importlib.metadata import distribution, version
from pathlib import Path

import mlflow
import yaml
from mlflow.types import ColSpec, Schema

from omrnet import pyfunc
from omrnet.files import write_atomically


def write_model_files(folder: Path, run_id: str, artifact: str) -> None:
    """``MLmodel`` names the code that loads the bundle, so nothing is pickled."""
    signature = mlflow.models.ModelSignature(
        Schema([ColSpec("binary", pyfunc.INPUT)]), Schema([ColSpec("string", name) for name in pyfunc.OUTPUTS])
    )
    model = mlflow.models.Model(artifact_path=artifact, run_id=run_id, signature=signature)
    mlflow.pyfunc.add_to_model(model, loader_module=pyfunc.__name__, python_env="python_env.yaml")
    environment = {
        "python": platform.python_version(),
        "build_dependencies": ["pip"],
        "dependencies": ["-r requirements.txt"],
    }
    write_atomically(folder / "MLmodel", model.to_yaml().encode())
    write_atomically(folder / "python_env.yaml", yaml.safe_dump(environment).encode())
    write_atomically(folder / "requirements.txt", f"mlflow=={version('mlflow')}\n{_omrnet_requirement()}\n".encode())


def _omrnet_requirement() -> str:
    """From where this copy was installed, or else from its checkout: an index may hold another package of that name."""
    origin = json.loads(distribution("omrnet").read_text("direct_url.json") or "{}")
    if vcs := origin.get("vcs_info"):
        return f"omrnet @ {vcs['vcs']}+{origin['url']}@{vcs['commit_id']}"
    return f"omrnet @ {origin.get('url') or Path(pyfunc.__file__).parent.parent.as_uri()}"
