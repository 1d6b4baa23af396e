"""Plain data that every stage shares: symbols, geometry, pitch, duration and the score."""
