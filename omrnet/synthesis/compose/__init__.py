"""A composer of random music: correct as notation, and rich in the signs that real music rarely has."""

from omrnet.synthesis.compose.genres import compose_in
from omrnet.synthesis.compose.piece import compose

__all__ = ["compose", "compose_in"]
