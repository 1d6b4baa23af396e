"""The corrections that change no rhythm, written into the decoded score: words, ties, slurs and voices."""
