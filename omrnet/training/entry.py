"""What the scripts share: from Hydra's settings to a stage's work, and from an error to one line."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig
from omegaconf.errors import OmegaConfBaseException

from omrnet.errors import OmrnetError
from omrnet.training.config import Config, typed
from omrnet.training.config_source import read_configs_as_text
from omrnet.training.overrides import quote_paths

_CONFIG_DIRS = "OMRNET_CONFIG_DIRS"  # for the further processes of a run, which get the command line without them


def launch(main: Callable[[], object]) -> None:
    """Call a script's ``hydra.main``, on a command line that Hydra can take."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--config-dir", "-cd", action="append", default=[])
    ours, others = parser.parse_known_args()
    folders = ours.config_dir or list(filter(None, os.environ.get(_CONFIG_DIRS, "").split(os.pathsep)))
    read_configs_as_text(folders)
    os.environ[_CONFIG_DIRS] = os.pathsep.join(folders)
    sys.argv[1:] = quote_paths(others)
    with _plain_help():
        main()


@contextmanager
def _plain_help() -> Iterator[None]:
    """Hydra 1.3 gives one option a lazy object for its help, and from Python 3.14 argparse insists on a string.

    Hydra has no hook for its parser.
    """
    add_argument = argparse.ArgumentParser.add_argument

    def with_plain_help(parser: argparse.ArgumentParser, *flags: str, **options: Any) -> argparse.Action:
        if options.get("help") is not None:
            options["help"] = str(options["help"])
        return add_argument(parser, *flags, **options)

    argparse.ArgumentParser.add_argument = with_plain_help  # type: ignore[method-assign, assignment]
    try:
        yield
    finally:
        argparse.ArgumentParser.add_argument = add_argument  # type: ignore[method-assign]


def run_stage(stage: Callable[[Config], object], config: DictConfig) -> None:
    """In a multirun, each job writes to its own folder under the sweep's."""
    hydra = HydraConfig.get()
    try:
        settings = typed(config)
        if hydra.mode is RunMode.MULTIRUN:
            output = Path(hydra.runtime.output_dir)
            settings = replace(settings, output=str(output), sweep=output.parent.name)
        stage(settings)
    except (OmrnetError, OmegaConfBaseException) as error:
        raise SystemExit(f"error: {' '.join(str(error).split())}") from None
