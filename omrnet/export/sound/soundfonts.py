"""Which SoundFont to play: the one that was asked for, or one that the system has."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from omrnet.errors import OutputError

PLAYER = "fluidsynth"
PLAIN_TONES = "none"  # in place of a file's name
_FOLDERS = ("sounds/sf2", "sounds/sf3", "soundfonts", "mscore*/sound", "MuseScore*/sound")
_APPLICATIONS = ("/Applications", "MuseScore*.app/Contents/Resources/sound")
# Those that are known to have all of General MIDI. Any other may hold a single instrument.
_GENERAL = ("default", "musescore_general", "ms basic", "fluidr3_gm", "fluidr3mono_gm", "generaluser", "timgm6mb")


def chosen_soundfont(wish: str | os.PathLike[str] | None) -> Path | None:
    """None stands for the plain tones. A file that is asked for must be a SoundFont."""
    if wish == PLAIN_TONES:
        return None
    can_play = shutil.which(PLAYER) is not None
    if wish is None:
        return next(filter(_is_playable, _installed()), None) if can_play else None
    if not can_play:
        raise OutputError(f"{wish}: a SoundFont needs the program FluidSynth: install it, and put {PLAYER} on the PATH")
    _check(Path(wish))
    return Path(wish)


def _check(path: Path) -> None:
    try:
        with path.open("rb") as file:
            start = file.read(12)
    except OSError as error:
        raise OutputError(f"{path}: cannot be opened: {error.strerror}") from error
    if (start[:4], start[8:]) != (b"RIFF", b"sfbk"):
        raise OutputError(f"{path}: not a SoundFont (.sf2 or .sf3)")


def _is_playable(path: Path) -> bool:
    try:
        _check(path)
    except OutputError:
        return False
    return True


def _installed() -> Iterator[Path]:
    """The user's own folders come first."""
    own = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")  # noqa: PTH111 - it never raises
    shared = (os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(os.pathsep)
    roots = filter(None, [own, *shared, os.environ.get("PROGRAMFILES")])
    for root, folder in [*((root, folder) for root in roots for folder in _FOLDERS), _APPLICATIONS]:
        files = sorted(Path(root).glob(f"{folder}/*.[sS][fF][23]"))
        yield from (file for name in _GENERAL for file in files if file.name.lower().startswith(name))
