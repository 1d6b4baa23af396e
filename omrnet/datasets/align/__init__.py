"""Labels for scans that have a score but no boxes. The reader finds the symbols, and the score says which are right.

``written`` is what the score says, and ``printed`` what the reader saw. ``bars`` pairs their bars, ``notes`` the notes
within a bar, and ``labels`` draws the conclusions.
"""
