"""Measuring the networks and the decoder against the truth."""
