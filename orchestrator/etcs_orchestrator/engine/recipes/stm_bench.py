"""The lab as the on-board: brings an STM under test to its starting state."""

from etcs_orchestrator.engine.lab import Lab, Script


def prepare(lab: Lab) -> Script[None]:
    raise NotImplementedError
