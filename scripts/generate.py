"""Make the labelled pages: python scripts/generate.py [data.corpus=FOLDER] [key=value]..."""

import hydra
from omegaconf import DictConfig

from omrnet.training.entry import launch, run_stage
from omrnet.training.sources import make_pages


@hydra.main(config_path="../configs", config_name="config", version_base="1.3")
def main(config: DictConfig) -> None:
    run_stage(lambda settings: make_pages(settings.data), config)


if __name__ == "__main__":
    launch(main)
