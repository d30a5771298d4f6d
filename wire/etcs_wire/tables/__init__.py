"""The variables and layouts of the standards, as data."""
