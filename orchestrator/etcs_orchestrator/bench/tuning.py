"""Settings of the interpreter for the processes that the lab owns."""

import atexit
import gc


def collect_garbage_seldom() -> None:
    """Imports and runs leave few reference cycles; looking for them as often as usual costs 5 to 10 %."""
    # An ended run is such a cycle, and an old one, so the oldest generation must still get its turn.
    gc.set_threshold(20_000, 2, 1)
    atexit.register(gc.freeze)  # Nor is there any need to look on the way out.


def spare_what_is_loaded() -> None:
    """For a process that has done its imports: no collection needs to walk through them again."""
    gc.freeze()
