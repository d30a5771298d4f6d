"""Scenario files: finding, reading and checking them. `docs/scenarios.md` describes the format."""
