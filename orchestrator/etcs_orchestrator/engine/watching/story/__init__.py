"""A run retold for the standing rules: what the device was given, and what it made known."""
