"""The tables of SUBSET-026 v3.4.0, as data."""
