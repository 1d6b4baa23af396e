"""Meter and rhythm: a bounded search, bar by bar and across all staves of a system at once."""
