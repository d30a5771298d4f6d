"""Loads scenarios, runs them on the nodes, judges them and keeps the evidence."""

import sys

from etcs_orchestrator._moved import Finder

__version__ = "0.1.0"

sys.meta_path.insert(0, Finder())
