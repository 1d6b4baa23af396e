"""What each row of words is for: heading, part name, lyrics, tempo, chord symbol or direction."""
