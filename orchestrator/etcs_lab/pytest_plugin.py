"""The lab as a pytest plugin."""
