"""Decodes other people's formats into the tables of plots that `radartrack` reads."""

__version__ = "0.3.0"
