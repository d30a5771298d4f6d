"""Carries frames between the nodes of a run, spoils them on order, and records them."""
