"""Verovio, kept in a process of its own: odd input can crash it or make it hang."""

from omrnet.verovio_process.client import convert, render_svg

__all__ = ["convert", "render_svg"]
