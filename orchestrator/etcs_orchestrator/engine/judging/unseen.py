"""What cannot be judged on a device that has no recorder, no menus, or no juridical function for STMs."""

from typing import Literal

from etcs_orchestrator.engine.acting import menus
from etcs_orchestrator.engine.acting.connecting import offered
from etcs_orchestrator.engine.judging.probes import probe
from etcs_orchestrator.engine.lab import Lab
from etcs_orchestrator.results import ConditionResult
from etcs_orchestrator.scenario.checks import UNCHANGED, Check
from etcs_orchestrator.text.names import MODE_SYMBOL
from etcs_wire.codes import Q_ADDR_ABSENT

_NO_RECORD = "recorder: false: there is no JRU record to check"
_NO_NTC = "recorder: false: the display need not say which NTC it is (ERA_ERTMS_015560 v3.6.0 8.2.3.2.2)"
_NO_JD = "SUBSET-035 10.1.1.4.1: the on-board offers its STMs no juridical function"
_DARK = "recorder: false: only the JRU would tell the level and mode here (SUBSET-026 4.7.2)"


def _needs_jd(check: Check) -> bool:
    recorded = check.jru and any(packet.packet_numbers == [161] for packet in check.jru.pattern.packets)
    connected = check.connection and check.connection.model_dump(exclude_none=True) == {"jd": "established"}
    return bool(recorded or connected or (check.stm and check.stm.function == "jd"))


def never_shown(lab: Lab, check: Check) -> str | None:
    """The waiver for a check that not even a late record could decide; otherwise None."""
    if check.not_observable:
        return f"no interface shows it: {check.not_observable}"
    if check.dmi and check.dmi.if_menus and menus.flat(lab):
        return f"the DMI reports no menus, so it need not show the window {check.dmi.window}"
    return None


def unseen(lab: Lab, check: Check, since_ms: int | None = None) -> str | None:
    """The waiver for a check that needs the recorder which the profile denies; otherwise None.

    `since_ms` is for a check on all the time since then.
    """
    if (
        lab.device == "evc"
        and _needs_jd(check)
        and offered(lab, lab.profile.nid_stm, "jd")[1] == Q_ADDR_ABSENT
    ):
        return _NO_JD
    if lab.profile.recorder or lab.device != "evc":
        return None
    if check.jru:
        return _NO_RECORD
    if check.dmi and check.dmi.level_ntc and lab.profile.srs != "3.4.0":
        return _NO_NTC
    if not (names := check.mode or check.level):
        return None
    at_start = lab.at_start.get("status", {}).get(check.subject)
    wanted = [at_start if name == UNCHANGED else name for name in names]
    if None in wanted or (check.mode and not all(mode in MODE_SYMBOL for mode in wanted)):
        return _DARK
    sights = lab.seen.channels["status"]
    first = sights[-1] if since_ms is None else lab.seen.state_at("status", since_ms)
    closed = any(not sight.value["desk"] for sight in sights if sight.t_ms > first.t_ms or sight == first)
    return _DARK if closed or (check.level and lab.mode == "SF") else None


def not_observed(lab: Lab, part: Literal["start", "end"], check: Check, waiver: str) -> ConditionResult:
    names = " or ".join(check.mode or check.level or ())
    expected = f"{check.subject} {names}" if names else probe(lab, check).text()
    return ConditionResult(part=part, status="not-observable", expected=expected, observed=waiver)
