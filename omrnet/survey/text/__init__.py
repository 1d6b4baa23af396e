"""What each row of words is for: heading, part name, lyrics, tempo, chord symbol or direction."""

from omrnet.survey.text.roles import place_text

__all__ = ["place_text"]
