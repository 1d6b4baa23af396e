"""Measuring networks against true boxes."""
