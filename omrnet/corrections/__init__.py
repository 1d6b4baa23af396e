"""What a person has said that no single symbol can: typed, anchored on symbols and bars, and applied by the reader.

Those that bear on decoding become facts of the layout. The others change no rhythm, and are written into the score.
"""
