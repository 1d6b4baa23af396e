"""The survey of one page: every rule that needs to see the ink."""

from omrnet.decode.survey.page import survey

__all__ = ["survey"]
