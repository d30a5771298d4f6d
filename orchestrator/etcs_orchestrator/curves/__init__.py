"""Braking curves for one train and one target, read from a file and given as data, a table or a plot."""

from etcs_orchestrator.curves.case import Case, parse_case, read_case
from etcs_orchestrator.curves.plot import svg
from etcs_orchestrator.curves.table import table, tabulate

__all__ = ["Case", "parse_case", "read_case", "svg", "table", "tabulate"]
