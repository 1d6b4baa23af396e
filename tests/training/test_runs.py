"""Whole runs, on a few steps each."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
import yaml
from safetensors.torch import load_file

import omrnet
from omrnet.notation.geometry import Box
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.recognize.bundle import MADE_FROM, Bundle
from omrnet.training.run import prepare, train
from omrnet.training.start import Start
from omrnet.training.throughput import measure_throughput
from tests.labelled import write_set
from tests.music import ROOT, TUNE, TUNE_NOTES, describe, kern
from tests.training.conftest import SMALL, serving, wait_until

BUNDLE = Path("runs/default/detector/bundle")
GROUPS = [
    f"{file.parent.name}={file.stem}" for file in sorted((ROOT / "configs").glob("*/*.yaml")) if file.stem != "imported"
]


def weights(output="runs/default"):
    return Path(output, "detector/bundle/detector.safetensors").read_bytes()


@pytest.mark.parametrize("choice", GROUPS)
def test_every_config_builds(lab, choice):
    assert lab.config(choice, "data.root=somewhere").model.name in ("detector", "yolo", "classifier", "chords")


@pytest.mark.parametrize("format", ["yolo", "deepscores", "muscima"])
def test_each_format_gives_labels_that_the_shipped_weights_find_and_can_learn_from(lab, format):
    config = lab.config(*lab.data(format))
    task = prepare(config, Start.of(Bundle.open(), "detector", "shipped"))
    task.network.eval()
    assert task.score(task.run_in_torch).headline["mAP50"] > 0.8
    assert 0 < sum(task.loss(task.batch(0)).values()) < 3
    assert task.sources[0].provenance["format"] == format


def test_fine_tuning_ends_in_a_bundle_that_reads_and_in_figures_on_real_pages(lab, tune):
    Path("real").mkdir()
    shutil.copy(tune, "real")
    Path("real/tune.krn").write_text(kern(TUNE.replace("2.f", "2.g")))
    settings = "model.learning_rate=0.00001", "model.steps_per_epoch=1", "tracking.eval_pages=real"
    train(lab.config(*lab.data("coco"), *settings))
    [run] = lab.runs()
    assert run.info.status == "FINISHED"
    assert run.data.params["data/format"] == "coco"
    figures = [run.data.metrics[f"{stage}/{name}"] for stage in ("before", "final") for name in ("notes", "bars")]
    assert figures == pytest.approx([14 / 15, 4 / 5] * 2)
    assert min(run.data.metrics[key] for key in ("before/mAP50", "final/mAP50", "AP50/noteheadBlack")) > 0.8
    assert {file.path for file in lab.client.list_artifacts(run.info.run_id)} == {
        "bundle",
        "confusion.json",
        "confusion.png",
        "eval",
        "samples",
    }
    provenance = Bundle.open(BUNDLE).cards["detector"].provenance
    assert provenance["data"][0]["pages"] == {"train": 2, "val": 1}
    assert str(lab.folder) not in json.dumps(provenance)
    assert describe(omrnet.Reader(f"runs:/{run.info.run_id}").read(tune).score) == TUNE_NOTES


def test_an_added_class_is_learned_and_the_old_ones_are_kept(lab, tune):
    data = lab.data("coco", extra=[("diamond", Box(300, 20, 348, 68))])
    train(
        lab.config(
            *data,
            "model.added_classes=[diamond]",
            "model.steps_per_epoch=60",
            "model.batch_size=4",
            "tracking.register_as=mine",
        )
    )
    assert Bundle.open(BUNDLE).cards["detector"].classes == (*VOCABULARY, "diamond")
    assert lab.runs()[0].data.metrics["AP50/diamond"] > 0.5
    assert describe(omrnet.Reader("models:/mine/1").read(tune).score) == TUNE_NOTES


def test_the_classifier_trains_on_a_mix(lab):
    other = lab.data("coco")[1].removeprefix("data.root=")
    train(lab.config("model=classifier", *lab.data(), f"+mix.more={{format:coco,root:'{other}',weight:2}}"))
    data = Bundle.open(Path("runs/default/classifier/bundle")).cards["classifier"].provenance["data"]
    assert [(source["format"], source["weight"]) for source in data] == [("yolo", 1), ("coco", 2)]
    assert lab.runs()[0].data.metrics["final/accuracy"] > 0.8


def test_a_network_of_torchvisions_trains_as_the_classifier_within_its_processor_time(lab):
    train(lab.config("model=classifier_shufflenet", *lab.data(), "model.epochs=9", "trainer.cpu_minutes=1e-9"))
    bundle = Bundle.open(Path("runs/default/classifier/bundle"))
    [odds] = bundle.session("classifier").run(None, {"pixels": np.zeros((3, 1, 64, 48), np.uint8)})
    assert odds.shape == (3, len(bundle.cards["classifier"].classes))
    [run] = lab.runs()
    assert len(lab.client.get_metric_history(run.info.run_id, "loss/all")) == 2  # the first step is not counted


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("tracking.eval_pages=nowhere", "nowhere: no page has a readable truth"),
        ("tracking.alias=best", "needs tracking.register_as"),
        ("model.box_loss=l3", "must be one of l1, giou"),
        ("model.init=a.pt", "only model=yolo"),
    ],
)
def test_a_wrong_setting_stops_the_run_before_it_trains(lab, setting, cause):
    with pytest.raises(omrnet.OmrnetError, match=cause):
        train(lab.config(*lab.data(), setting))
    assert not lab.runs()


def test_an_unfinished_run_of_a_release_with_fewer_settings_is_still_this_run(lab):
    config = lab.config()
    stored = json.loads(json.dumps(config.identity))
    del stored["model"]["box_loss"], stored["tracking"]["eval_pages"]
    assert config.is_run_of(stored)
    assert not lab.config("model.box_loss=giou").is_run_of(stored) and not config.is_run_of({})


def test_the_same_seed_gives_the_same_weights(lab):
    for output, seed in (("a", 1), ("b", 1), ("c", 2)):
        train(lab.config(*lab.data(), *SMALL, f"output={output}", f"seed={seed}"))
    assert weights("a") == weights("b") != weights("c")


def test_weights_of_a_larger_shape_are_refused_in_a_line(lab):
    with pytest.raises(omrnet.ModelError, match=r"shipped: .* model\.init=null starts afresh"):
        train(lab.config(*lab.data(), "model.widths=[8,8,16,16]"))


def test_a_killed_run_resumes_into_the_same_mlflow_run_and_ends_the_same(lab):
    settings = [*lab.data(), *SMALL, "model.epochs=4", "model.steps_per_epoch=10"]
    with subprocess.Popen([*lab.script, *settings]) as process:
        wait_until(Path("runs/default/detector/last.ckpt").exists, process)
        process.kill()
    assert not BUNDLE.exists()
    train(lab.config(*settings))
    [run] = lab.runs()
    assert run.info.status == "FINISHED"
    assert {point.step for point in lab.client.get_metric_history(run.info.run_id, "loss/all")} == set(range(40))
    assert len(lab.client.get_metric_history(run.info.run_id, "val/mAP50")) <= 5
    train(lab.config(*settings, "output=whole"))
    assert weights() == weights("whole")


def test_two_processes_train_together_on_loopback(lab):
    listening = set()
    with psutil.Popen([*lab.script, *lab.data(), *SMALL, "trainer.devices=2", "trainer.accelerator=cpu"]) as process:
        while process.poll() is None:
            sockets = (
                each
                for each in psutil.net_connections()
                if each.status == psutil.CONN_LISTEN and each.pid == process.pid
            )
            listening |= {each.laddr.ip for each in sockets}
            time.sleep(0.1)
    assert process.returncode == 0
    assert listening
    assert listening <= {"127.0.0.1", "::1"}
    assert [run.info.status for run in lab.runs()] == ["FINISHED"]
    assert Bundle.open(BUNDLE).cards["detector"].provenance["processes"] == 2


def test_a_sweep_is_nested_and_a_config_saved_on_windows_counts(lab):
    (lab.folder / "own" / "experiment").mkdir(parents=True)
    (lab.folder / "own" / "experiment" / "mine.yaml").write_text(
        "# @package _global_\nseed: 7\n", "utf-16", newline="\r\n"
    )
    sweep = ["-m", "--config-dir", "own", "experiment=mine", "model.learning_rate=0.001,0.002"]
    subprocess.run([*lab.script, *sweep, *lab.data(), *SMALL], check=True)
    [parent] = [run for run in lab.runs() if run.info.run_name.startswith("sweep")]
    children = [run for run in lab.runs() if run.data.tags.get("mlflow.parentRunId") == parent.info.run_id]
    assert [(run.data.params["model/learning_rate"], run.data.params["seed"]) for run in children] == [
        ("0.001", "7"),
        ("0.002", "7"),
    ]
    assert len(list(Path("runs/sweeps").rglob("bundle.json"))) == 2


def test_through_an_mlflow_server(lab, tune, monkeypatch):
    monkeypatch.setenv("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving("server --backend-store-uri sqlite:///runs/mlflow.db --artifacts-destination served") as uri:
        monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
        train(
            lab.config(
                *lab.data(), "model.learning_rate=0.00001", "model.steps_per_epoch=1", "tracking.register_as=served"
            )
        )
        assert lab.runs(uri)[0].data.metrics["final/mAP50"] > 0.8
        assert describe(omrnet.Reader("models:/served/1").read(tune).score) == TUNE_NOTES
        with pytest.raises(omrnet.ModelError, match="models:/nobody/1: cannot be fetched"):
            omrnet.Reader("models:/nobody/1")
    assert list(Path("served").rglob("detector.onnx"))


def test_the_throughput_benchmark_gives_both_rates(lab, monkeypatch):
    monkeypatch.setattr("omrnet.training.throughput.STEPS", 2)
    rates = measure_throughput(lab.config(*lab.data()))
    assert rates["ratio"] == rates["training loop"] / rates["batch in memory"]


def test_dvc_repro_runs_the_smoke_pipeline_once(tmp_path, empty_store):
    for name in ("omrnet", "configs", "scripts"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / ".dvc").mkdir()
    for name in ("dvc.yaml", ".dvc/config", ".dvc/.gitignore", ".dvcignore", ".gitignore"):
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "params.yaml").write_text("experiment: smoke\n")
    smoke = yaml.safe_load((file := tmp_path / "configs/experiment/smoke.yaml").read_text())
    smoke["data"] |= {"composed_pages": 3, "workers": 1}
    smoke["model"] |= {"batch_size": 2, "epochs": 1, "steps_per_epoch": 2}
    file.write_text(f"# @package _global_\n{yaml.safe_dump(smoke)}")
    (tmp_path / "runs").mkdir()
    (tmp_path / "runs/mlflow.db").write_bytes(empty_store)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def run(command):
        return subprocess.run(
            command.split(), cwd=tmp_path, env=environment, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    run("git init --quiet")
    assert run("dvc repro").count("Running stage") == 5
    assert "Data and pipelines are up to date" in run("dvc repro")
    assert "detector.mAP50" in (shown := run("dvc metrics show"))
    assert "classifier.accuracy" in shown
    bundle = Bundle.open(tmp_path / "runs/smoke/bundle")
    assert set(bundle.cards) == {"detector", "classifier"}
    assert MADE_FROM in bundle.fastest_session("detector").get_modelmeta().custom_metadata_map


def schedule_done(output="runs/default"):
    return Bundle.open(Path(output, "detector/bundle")).cards["detector"].provenance["schedule_done"]


def test_a_run_whose_time_is_up_goes_on_from_its_checkpoint_or_from_its_weights(lab):
    settings = [*lab.data(), *SMALL, "model.steps_per_epoch=4", "model.averaged_steps=2"]
    train(lab.config(*settings, "trainer.max_minutes=0"))
    assert schedule_done() == 0.25
    train(lab.config(*settings, f"model.init={BUNDLE}", "trainer.go_on=true", "trainer.max_minutes=0", "output=moved"))
    assert schedule_done("moved") == pytest.approx(0.5)
    train(lab.config(*settings))
    assert schedule_done() == 1 and len(lab.runs()) == 2
    with pytest.raises(omrnet.OmrnetError, match="stopped before its end"):
        train(lab.config(*settings, f"model.init={BUNDLE}", "trainer.go_on=true"))


def test_loaders_cut_the_same_crops_and_averaging_changes_the_weights(lab):
    for output, setting in (("a", "trainer.loaders=0"), ("b", "trainer.loaders=2"), ("c", "model.averaged_steps=9")):
        train(lab.config(*lab.data(), *SMALL, f"output={output}", setting))
    assert weights("a") == weights("b") != weights("c")


def test_a_run_is_averaged_with_another_bundle(lab):
    for output, setting in (("a", "seed=2"), ("b", "seed=1"), ("c", "model.averaged_with=a/detector/bundle")):
        train(lab.config(*lab.data(), *SMALL, f"output={output}", setting))
    a, b, c = (load_file(f"{each}/detector/bundle/detector.safetensors")["objectness.weight"].float() for each in "abc")
    assert not a.allclose(b, atol=1e-3) and c.allclose((a + b) / 2, atol=1e-3)


def test_the_recipe_for_a_gpu_runs_at_a_tiny_size_on_the_processor(lab):
    pages = ["data.composed_pages=3", "data.corpus=null", "data.notes_per_page=40", "data.workers=1"]
    scans = f"mix.scans.root={write_set(lab.folder / 'scans', 'yolo')}"
    size = ["model.batch_size=2", "model.steps_per_epoch=3", "trainer.loaders=1", "trainer.threads=1"]
    train(lab.config("experiment=gpu", *pages, scans, *size, "trainer.minutes=1e-9"))
    assert schedule_done("runs/gpu") == 1
