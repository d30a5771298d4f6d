"""Judges the checks of a scenario against what was seen."""
