import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import httpx
import mlflow
import pytest
from hydra import compose, initialize_config_dir

from omrnet.training.config import typed
from tests.labelled import write_set
from tests.music import ROOT

QUICK = ("model.epochs=1", "model.steps_per_epoch=3", "model.batch_size=2", "trainer.threads=1")
SMALL = ("model.init=null", "model.widths=[16,16,16,16]", "model.depths=[0,0,0,0]")  # where what it reads is no matter


def wait_until(condition, process, seconds=180):
    for _ in range(seconds * 10):
        if condition():
            return
        assert process.poll() is None
        time.sleep(0.1)
    pytest.fail("it never happened")


@contextmanager
def serving(command):
    """One of MLflow's servers, on loopback."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]

    def is_up():
        try:
            return httpx.get(f"http://127.0.0.1:{port}/health", trust_env=False).is_success
        except httpx.TransportError:
            return False

    words = f"-m mlflow {command} --host 127.0.0.1 --port {port} --workers 1".split()
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    server = subprocess.Popen([sys.executable, *words], env=environment, start_new_session=True)
    try:
        wait_until(is_up, server)
        yield f"http://127.0.0.1:{port}"
    finally:
        os.killpg(server.pid, 9)
        server.wait()


class Lab:
    """A folder to train in, in this process or through the script."""

    def __init__(self, folder):
        self.folder = folder
        self.script = [sys.executable, ROOT / "scripts" / "train.py"]

    def data(self, format="yolo", **options):
        root = self.folder / format
        return [f"data={format}", f"data.root={root if root.exists() else write_set(root, format, **options)}", *QUICK]

    def config(self, *overrides):
        with initialize_config_dir(str(ROOT / "configs"), version_base="1.3"):
            return typed(compose("config", list(overrides)))

    def runs(self, uri=None):
        self.client = mlflow.MlflowClient(uri or f"sqlite:///{self.folder}/runs/mlflow.db")
        experiments = [experiment.experiment_id for experiment in self.client.search_experiments()]
        return self.client.search_runs(experiments, order_by=["start_time"])


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory):
    """MLflow takes seconds to lay out a new database, so that is done once."""
    file = tmp_path_factory.mktemp("store") / "mlflow.db"
    mlflow.MlflowClient(f"sqlite:///{file}").search_experiments()
    return file.read_bytes()


@pytest.fixture
def lab(tmp_path, monkeypatch, empty_store):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    (tmp_path / "runs").mkdir()
    (tmp_path / "runs" / "mlflow.db").write_bytes(empty_store)
    return Lab(tmp_path)
