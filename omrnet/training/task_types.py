"""Which task trains each model."""

from __future__ import annotations

from omrnet.errors import OmrnetError
from omrnet.training.tasks import ChordTask, ClassifierTask, DetectorTask, Task


def task_type(name: str) -> type[Task]:
    if name == "yolo":
        from omrnet.training.yolo.task import YoloTask  # Ultralytics is slow to load

        return YoloTask
    for kind in (DetectorTask, ClassifierTask, ChordTask):
        if kind.name == name:
            return kind
    raise OmrnetError(f"model.name is {name!r}; it must be 'detector', 'yolo', 'classifier' or 'chords'")
