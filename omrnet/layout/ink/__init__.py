"""The only room with pixels. It measures, and leaves the meaning to the others."""

from omrnet.preprocess.page import FlatPage, with_staves

__all__ = ["FlatPage", "with_staves"]
