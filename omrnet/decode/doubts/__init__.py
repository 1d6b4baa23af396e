"""How far to trust each bar of each staff, and why, in words."""

from omrnet.decode.doubts.assumptions import assumption_findings
from omrnet.decode.doubts.judge import UNSURE, Judge, page_warnings
from omrnet.decode.doubts.rhythm import beats_in_words, is_rightly_short

__all__ = ["UNSURE", "Judge", "assumption_findings", "beats_in_words", "is_rightly_short", "page_warnings"]
