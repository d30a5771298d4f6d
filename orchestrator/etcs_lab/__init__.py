"""The lab as a Python library."""
