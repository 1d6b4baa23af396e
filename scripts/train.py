"""Train a network: python scripts/train.py [model=detector|yolo|classifier] [experiment=...] [key=value]..."""

import hydra
from omegaconf import DictConfig

from omrnet.training.entry import launch, run_stage
from omrnet.training.run import train


@hydra.main(config_path="../configs", config_name="config", version_base="1.3")
def main(config: DictConfig) -> None:
    run_stage(train, config)


if __name__ == "__main__":
    launch(main)
