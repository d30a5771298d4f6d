"""Requests that arise together may be shown in either order.

ERA_ERTMS_015560 5.4.1.9 shows requests first in, first out, and does not rank those of one instant.
"""

from etcs_orchestrator.engine.acting import driver
from etcs_orchestrator.engine.lab import RESPONSE_MS, Lab, Script
from etcs_orchestrator.scenario.actions import Action
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.text.names import ACK_REQUEST

_GAP_MS = 1000  # Between an acknowledgement and the next request.


def make_way(lab: Lab, check: Check, to_come: list[Action]) -> Script[Action | None]:
    """If another request is ahead of the expected one, the driver gives its acknowledgement now.

    It must be one that the actions `to_come` acknowledge straight after the expected one.
    Returns the action that has been done with.
    """
    shown = check.dmi.shown if check.dmi and not (check.since or check.by or check.within) else []
    to_come = [action for action in to_come if not action.drive]
    pair = [action.acknowledge for action in to_come[:2]]
    if len(pair) < 2 or pair[0] not in shown or pair[1] not in ACK_REQUEST.values():
        return None
    cause = lab.cause
    yield from lab.until(lambda: lab.display["awaiting_ack"], cause.due_ms + RESPONSE_MS - lab.now_ms)
    was_waiting = lab.seen.state_at("dmi", cause.open_ms - 1).value["awaiting_ack"]
    if was_waiting or lab.display["awaiting_ack"] != pair[1]:
        return None
    given = yield from driver.acknowledge(lab, lab.display["awaiting_ack"])
    cause.text += f" and 1 s after {given.text}"
    cause.due_ms, cause.evidence = given.due_ms + _GAP_MS, [*cause.evidence, *given.evidence]
    return to_come[1]
