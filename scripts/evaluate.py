"""Score OUTPUT/bundle on the validation pages, into OUTPUT/metrics.json."""

import hydra
from omegaconf import DictConfig

from omrnet.training.entry import launch, run_stage
from omrnet.training.run import evaluate


@hydra.main(config_path="../configs", config_name="config", version_base="1.3")
def main(config: DictConfig) -> None:
    run_stage(evaluate, config)


if __name__ == "__main__":
    launch(main)
