"""What a device may put in the way of a start of mission that a scenario makes step by step."""

from etcs_orchestrator.engine.acting import driver
from etcs_orchestrator.engine.lab import REQUEST_MS, Cause, Lab, Script
from etcs_proto.v1 import node_pb2 as pb

WAYS = ("way_to_driver_id", "way_to_start")


def make_way(lab: Lab, way: str) -> Script[Cause | None]:
    """None if nothing was in the way. Whether the goal comes, and in time, is for the step to judge."""
    to_start = way == "way_to_start"

    def reached() -> bool:
        return "start" in lab.display["enabled"] if to_start else lab.display["window"] == "driver_id"

    def asks_for_number() -> bool:  # SUBSET-026 5.4.3.2 S1
        return not to_start and lab.display["window"] == "running_number"

    def in_the_way() -> bool:
        return driver.own_message_waits(lab) or asks_for_number()

    cause = None
    for _ in range(driver.MOST_ACTIONS):
        yield from lab.until(lambda: reached() or in_the_way(), REQUEST_MS if to_start else lab.patience_ms)
        if driver.own_message_waits(lab):
            cause = yield from driver.dismiss(lab)
        elif asks_for_number():
            cause = yield from driver.enter(lab, pb.DriverInput(running_number=5678))
        else:
            break
    return cause
