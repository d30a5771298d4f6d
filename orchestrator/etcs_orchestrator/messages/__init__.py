"""Telegrams, messages and recorders' files as users bring them to `decode`, `encode` and `log`."""
