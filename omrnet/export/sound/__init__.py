"""How a score sounds: its performance, as MIDI and as audio."""
