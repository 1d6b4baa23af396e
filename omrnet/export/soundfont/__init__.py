"""Real instruments for the audio, from a SoundFont."""
