"""The remarks that change no rhythm, written into the decoded score: words, ties, slurs and voices."""

from omrnet.review.amending.amend import amended

__all__ = ["amended"]
