"""Compare the training loop's crops a second with those on a batch held in memory."""

import hydra
from omegaconf import DictConfig

from omrnet.training.entry import launch, run_stage
from omrnet.training.throughput import measure_throughput


@hydra.main(config_path="../configs", config_name="config", version_base="1.3")
def main(config: DictConfig) -> None:
    run_stage(lambda settings: print(measure_throughput(settings)), config)


if __name__ == "__main__":
    launch(main)
