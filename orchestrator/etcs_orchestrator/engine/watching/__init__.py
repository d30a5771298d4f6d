"""Watches what crosses the interfaces of the device."""
