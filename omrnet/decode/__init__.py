"""From symbols to a score, by rules alone.

``survey`` looks at one page while its ink is at hand, and groups symbols into chords, bars and
systems. ``assemble`` then reads all the systems of a piece in order, and needs no picture.
"""

from omrnet.decode.assemble import assemble
from omrnet.decode.survey import survey

__all__ = ["assemble", "survey"]
