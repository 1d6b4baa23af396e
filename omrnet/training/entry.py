"""What the scripts share: from Hydra's settings to a stage's work, and from an error to one line."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any
from unittest.mock import patch

from hydra._internal.core_plugins.file_config_source import FileConfigSource
from hydra._internal.sources_registry import SourcesRegistry
from hydra._internal.utils import get_args_parser
from hydra.core.hydra_config import HydraConfig
from hydra.core.plugins import Plugins
from hydra.errors import ConfigCompositionException
from hydra.plugins.config_source import ConfigResult
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from omrnet.errors import OmrnetError
from omrnet.files import read_text
from omrnet.training.config import Config, typed
from omrnet.training.overrides import quote_paths


class _AnyEncodingSource(FileConfigSource):
    """Hydra reads UTF-8 alone, and behind a byte-order mark it misses the ``# @package`` line."""

    def load_config(self, config_path: str) -> ConfigResult:
        file = Path(self.path, self._normalize_file_name(config_path))
        if not file.exists():
            return super().load_config(config_path)
        try:
            text = read_text(file, OmrnetError)
        except OmrnetError as error:
            raise ConfigCompositionException(str(error)) from None
        return ConfigResult(self.provider, self.full_path(), OmegaConf.create(text), self._get_header_dict(text))


Plugins.instance()  # registers Hydra's own source, which ours then replaces
SourcesRegistry.instance().types[FileConfigSource.scheme()] = _AnyEncodingSource


def launch(main: Callable[[], object]) -> None:
    """Call a script's ``hydra.main``, on a command line that Hydra can take."""
    sys.argv[1:] = quote_paths(sys.argv[1:])
    with patch.object(sys.modules["hydra.main"], "get_args_parser", _args_parser):
        main()


def _args_parser() -> argparse.ArgumentParser:
    """Hydra 1.3 gives one option a lazy object for its help, and from Python 3.14 argparse insists on a string."""
    add_argument = argparse.ArgumentParser.add_argument

    def with_plain_help(parser: argparse.ArgumentParser, *flags: str, **options: Any) -> argparse.Action:
        if options.get("help") is not None:
            options["help"] = str(options["help"])
        return add_argument(parser, *flags, **options)

    with patch.object(argparse.ArgumentParser, "add_argument", with_plain_help):
        return get_args_parser()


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
