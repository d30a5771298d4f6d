"""Loads scenarios, runs them on the nodes, judges them and keeps the evidence."""

__version__ = "0.1.0"
