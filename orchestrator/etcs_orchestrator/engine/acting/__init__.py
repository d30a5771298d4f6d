"""Gives the device its inputs: the driver, the train, the track, and the set-up recipes."""
