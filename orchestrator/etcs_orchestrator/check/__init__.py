"""Takes a new adapter through stages, each a small scenario that is run as any case is.

A scenario's `note` says what to do if its set-up fails, and a step's `note` what to do if that step does.
"""
