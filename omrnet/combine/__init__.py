"""A set of parts, or the facing pages of a duet, as one score."""
