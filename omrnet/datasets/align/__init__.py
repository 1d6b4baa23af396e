"""Labels for scans that have no boxes. The reader finds the symbols, and a score says which are right.

``written`` is what the score says, and ``printed`` what the reader saw. ``bars`` pairs their bars, ``notes`` the notes
within a bar, and ``labels`` draws the conclusions. ``alone`` does without a score.
"""
