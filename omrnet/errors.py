"""The errors that omrnet raises. Each message is one line that names the file and the cause."""


class OmrnetError(Exception):
    """The root of every error that omrnet raises on purpose."""


class InputError(OmrnetError):
    """A file is missing, damaged, locked or of a kind that cannot be read."""


class LimitError(InputError):
    """A file is larger than the stated limits."""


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
