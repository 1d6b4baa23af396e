"""The errors that omrnet raises. Each message is one line that names the file and the cause."""


class OmrnetError(Exception):
    """The root of every error that omrnet raises on purpose."""


class InputError(OmrnetError):
    """A file is missing, damaged, locked or of a kind that cannot be read."""


class LimitError(InputError):
    """A file is larger than the stated limits."""


class DamagedError(InputError):
    """A saved reading is not as omrnet writes one."""


class NoMusicError(OmrnetError):
    """A file was opened, but holds no music."""


class OutputError(OmrnetError):
    """A result cannot be written."""


class ModelError(OmrnetError):
    """A model bundle is missing, damaged or from a newer release."""


class DatasetError(OmrnetError):
    """A dataset cannot be made or read."""


class EditError(OmrnetError):
    """An edit on the review page cannot be made."""


def in_a_line(error: Exception) -> str:
    """The beginning of what a library has to say."""
    return " ".join(str(error).split())[:200] or type(error).__name__


def as_ours(error: Exception, name: str) -> OmrnetError:
    """An error of ours as it is. Any other was not foreseen, and is told as a bug met on the named input."""
    if isinstance(error, OmrnetError):
        return error
    cause = " ".join(f"{type(error).__name__}: {error}".split())
    return OmrnetError(f"{name}: omrnet failed on it, which is a bug: {cause}")
