"""The long drive that several benchmarks time."""

# The train moves throughout, so that no cycle can be skipped.
LONG_RUN = """\
id: long-run
title: Keeps running in level 0
combinations: {{L0: [UN]}}
start: {{speed: 40 km/h}}
steps:
  - {{step: 1, wait: {minutes} min, expect_no: {{tiu: {{emergency_brake: applied}}}}}}
"""
