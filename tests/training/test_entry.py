"""The scripts' command line, and the MLflow store as another process finds it."""

import argparse
import subprocess
import sys
from pathlib import Path

import hydra
import pytest

from omrnet.recognize.locate import ARTIFACT
from omrnet.training.entry import launch
from omrnet.training.overrides import quote_paths
from omrnet.training.tracking import register, start_run
from tests.music import ROOT


@pytest.mark.parametrize(
    "path", ["/home/José/楽譜", "Noten (1)", "Bach, J. S. [old]", "it's", "C:\\Noten\\", "007", "a=b"]
)
def test_a_path_is_taken_as_it_is_typed(lab, path):
    arguments = quote_paths(["data=yolo", f"data.root={path}", f"output={path}", "model.init=null"])
    config = lab.config(*arguments)
    assert (config.data.root, config.output, config.model.init) == (path, path, None)
    assert quote_paths(arguments) == arguments  # as each further process of a run gets them


def test_paths_in_a_mix_a_list_and_a_sweep(lab):
    config = lab.config(*quote_paths(["+mix.a={format:coco,root:José (1),weight:2}", "model.added_classes=[é,b]"]))
    assert (config.sources[1].root, list(config.model.added_classes)) == ("José (1)", ["é", "b"])
    assert quote_paths(["-m", "data.root=é,b", "seed=1,2"]) == ["-m", "data.root='é','b'", "seed=1,2"]


def test_a_script_starts_where_argparse_takes_only_strings_as_help(monkeypatch, tmp_path):
    add_argument, roots = argparse.ArgumentParser.add_argument, []

    def as_in_python_3_14(parser, *flags, **options):
        assert isinstance(options.get("help", ""), str)
        return add_argument(parser, *flags, **options)

    monkeypatch.setattr(argparse.ArgumentParser, "add_argument", as_in_python_3_14)
    monkeypatch.setattr(sys, "argv", ["train.py", "data.root=Noten (1)"])
    monkeypatch.chdir(tmp_path)
    launch(hydra.main(str(ROOT / "configs"), "config", "1.3")(lambda config: roots.append(config.data.root)))
    assert roots == ["Noten (1)"]


def logged_run(lab):
    logger = start_run(lab.config(), Path("runs/a"), Path("runs/a/last.ckpt")).logger
    logger.experiment.log_text(logger.run_id, "mine", f"{ARTIFACT}/bundle.json")
    return logger.experiment, logger.run_id


def test_another_process_finds_a_model_that_is_registered_twice_among_many(lab):
    client, run_id = logged_run(lab)
    for number in range(101):
        client.create_registered_model(f"a{number}")
    for _ in range(2):
        register(client, "mine", run_id)
    client.set_registered_model_alias("mine", "best", 2)
    code = """from omrnet.recognize.locate import folder_of
for name in ("mine/2", "mine/latest", "mine@best"):
    with folder_of(f"models:/{name}") as folder:
        print((folder / "bundle.json").read_text())"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["mine"] * 3
    assert [file.name for file in lab.folder.iterdir()] == ["runs"]


@pytest.mark.parametrize("in_checkout", [True, False])
def test_a_named_sqlite_store_leaves_no_artifacts_loose(lab, monkeypatch, tmp_path_factory, empty_store, in_checkout):
    folder = lab.folder if in_checkout else tmp_path_factory.mktemp("José (1)")
    (folder / "mlflow.db").write_bytes(empty_store)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{folder}/mlflow.db")
    logged_run(lab)
    assert list((Path("runs") if in_checkout else folder).glob("artifacts/**/bundle.json"))
    assert {file.name for file in lab.folder.iterdir()} <= {"runs", "mlflow.db"}
