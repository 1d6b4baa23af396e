"""A logged bundle as an MLflow model, each time in a fresh process."""

import base64
import json
import subprocess
import sys
from pathlib import Path

import httpx
import PIL.Image

from omrnet.recognize.locate import SHIPPED
from omrnet.training.tracking import log_bundle, register, start_run
from tests.music import TUNE_NOTES
from tests.training.conftest import serving

LOAD = """
import sys
sys.modules["torch"] = None
import mlflow, pandas
model = mlflow.pyfunc.load_model("models:/mine@best")
files = [open(name, "rb").read() for name in sys.argv[1:]]
print(model.predict(pandas.DataFrame({"file": files})).to_json(orient="records"))
"""
NOTES = TUNE_NOTES.count("/") - TUNE_NOTES.count("r/")


def registered(lab, monkeypatch):
    logger = start_run(lab.config(), Path("runs/a"), Path("runs/a/last.ckpt")).logger
    log_bundle(logger.experiment, logger.run_id, SHIPPED)
    register(logger.experiment, "mine", logger.run_id, "best")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{lab.folder}/runs/mlflow.db")


def test_load_model_reads_pictures_and_pdfs_without_torch(lab, tune, monkeypatch):
    registered(lab, monkeypatch)
    PIL.Image.open(tune).save("tune.pdf")
    Path("name.txt").write_text(str(tune))
    output = subprocess.check_output([sys.executable, "-c", LOAD, tune, "name.txt", "tune.pdf"], text=True)
    picture, name, pdf = json.loads(output.splitlines()[-1])
    assert [(row["musicxml"].count("<pitch>"), row["error"]) for row in (picture, pdf)] == [(NOTES, "")] * 2
    assert name["musicxml"] == "" and name["error"].startswith("row 1: not a PDF")


def test_mlflow_serves_it(lab, tune, monkeypatch):
    registered(lab, monkeypatch)
    with serving("models serve -m models:/mine@best --env-manager local") as uri:
        request = {"dataframe_records": [{"file": base64.b64encode(tune.read_bytes()).decode()}]}
        [row] = httpx.post(f"{uri}/invocations", json=request, trust_env=False, timeout=120).json()["predictions"]
        assert httpx.post(f"{uri}/invocations", json={"inputs": {"x": [1]}}, trust_env=False).status_code == 400
    assert (row["musicxml"].count("<pitch>"), row["error"]) == (NOTES, "")
