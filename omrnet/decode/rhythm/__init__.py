"""Rhythm: a bounded search, bar by bar and across all staves of a system at once."""

from omrnet.decode.rhythm.model import BarRhythm, Expectation, Timed
from omrnet.decode.rhythm.solve import solve_bar

__all__ = ["BarRhythm", "Expectation", "Timed", "solve_bar"]
