"""Configs as Windows saves them. Hydra's own source reads only UTF-8, and misses ``# @package`` behind a BOM."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from hydra.core.config_search_path import ConfigSearchPath
from hydra.core.object_type import ObjectType
from hydra.core.plugins import Plugins
from hydra.errors import ConfigCompositionException
from hydra.plugins.config_source import ConfigLoadError, ConfigResult, ConfigSource
from hydra.plugins.search_path_plugin import SearchPathPlugin
from omegaconf import OmegaConf

from omrnet.errors import OmrnetError
from omrnet.files import read_text


class TextFiles(ConfigSource):
    @staticmethod
    def scheme() -> str:
        return "text"

    def load_config(self, config_path: str) -> ConfigResult:
        if not self.is_config(config_path):
            raise ConfigLoadError(f"Config not found: {config_path}")
        try:
            text = read_text(Path(self.path, self._normalize_file_name(config_path)), OmrnetError)
        except OmrnetError as error:
            raise ConfigCompositionException(str(error)) from None
        return ConfigResult(self.provider, self.full_path(), OmegaConf.create(text), self._get_header_dict(text))

    def available(self) -> bool:
        return self.is_group("")

    def is_group(self, config_path: str) -> bool:
        return Path(self.path, config_path).is_dir()

    def is_config(self, config_path: str) -> bool:
        return Path(self.path, self._normalize_file_name(config_path)).is_file()

    def list(self, config_path: str, results_filter: ObjectType | None) -> list[str]:
        names: list[str] = []
        for file in Path(self.path, config_path).iterdir():
            self._list_add_result(names, f"{config_path}/{file.name}".lstrip("/"), file.name, results_filter)
        return sorted(set(names))


class _AsTextFiles(SearchPathPlugin):
    own_folders: Sequence[str] = ()

    def manipulate_search_path(self, search_path: ConfigSearchPath) -> None:
        for entry in search_path.get_path():
            if entry.provider == "main" and "://" not in (folder := entry.path.removeprefix("file://")):
                entry.path = f"{TextFiles.scheme()}://{folder}"
        for folder in self.own_folders:
            search_path.append("command-line", f"{TextFiles.scheme()}://{Path(folder).absolute()}")


def read_configs_as_text(own_folders: Sequence[str]) -> None:
    """Those of the script, and those in the folders that ``--config-dir`` names."""
    _AsTextFiles.own_folders = own_folders
    for plugin in (TextFiles, _AsTextFiles):
        Plugins.instance().register(plugin)
