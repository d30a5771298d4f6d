"""Adapts a case of SRS 3.4.0 to a device that follows 3.6.0, which in SB asks only at the border."""

from etcs_orchestrator.importer.draft import Data, Draft, Item, one_or_all, unresolved
from etcs_orchestrator.text.model import listed
from etcs_orchestrator.text.names import ACK_REQUEST, LEVELS

_CLAUSE = "SUBSET-026 v3.6.0 5.10.4.1.2"
_LATE = {"srs": "3.6.0", "mode": "SB"}
_REQUESTS = {"ack $to", *(ACK_REQUEST[level] for level in LEVELS), *(f"ack {level}" for level in LEVELS)}
_LEVEL_ACKNOWLEDGED = range(6, 11)  # M_DRIVERACTIONS


def _actions(entry: Data) -> list[Data]:
    return listed(entry.get("do"))


def _drives_to(entry: Data, place: str) -> bool:
    return any(action.get("drive") == {"to": place} for action in _actions(entry))


def _acknowledges(action: Data) -> bool:
    return action.get("acknowledge") in _REQUESTS


def _about_request(check: Data) -> bool:
    dmi, jru = check.get("dmi", {}), check.get("jru", {})
    named = [*listed(dmi.get("shown")), *listed(dmi.get("hidden")), *jru.get("symbols", ())]
    return not _REQUESTS.isdisjoint(named) or jru.get("M_DRIVERACTIONS") in _LEVEL_ACKNOWLEDGED


def _needs_request(entry: Data) -> bool:
    return any(map(_acknowledges, _actions(entry))) or any(map(_about_request, listed(entry.get("expect"))))


def _waive(entry: Data, ids: list[str]) -> None:
    absent = [
        {"dmi": {"shown": one_or_all(ids)}, "since": "start"},
        {"jru": {"message": 21, "symbols": dict.fromkeys(ids, 1)}, "since": "start"},
    ]
    reason = "SB asks only once the level has changed, which the control shows"
    instead: Data = {"when": _LATE, "waive": _CLAUSE, "reason": reason, "expect_no": absent}
    if any(map(_acknowledges, _actions(entry))):
        instead["do"] = [action for action in _actions(entry) if not _acknowledges(action)]
    entry["instead"] = [*entry.get("instead", ()), instead]


def _control(draft: Draft, acknowledged: bool) -> None:
    request = f"ack {draft.order}"
    at_border = {"do": {"drive": {"to": "border"}}, "expect": {"dmi": {"shown": request}}}
    draft.control.append({"when": _LATE, **at_border})
    if acknowledged:
        draft.control.append(
            {"when": _LATE, "do": {"acknowledge": request}, "expect": {"dmi": {"hidden": request}}}
        )


def _leave_out(draft: Draft, item: Item) -> None:
    """An item has room for one `unless`, so one that has it already is split by version."""
    if "unless" not in item.data:
        item.data["unless"] = _LATE
        return
    modes = [mode for mode in draft.values("$mode") if mode != "SB"]
    if set(modes) - set(listed(item.data["unless"].get("mode"))):
        later = item.data | {"when": {"srs": "3.6.0", "mode": one_or_all(modes)}}
        draft.end.append(Item(item.line, later))
    item.data["when"] = {"srs": "3.4.0"}


def _acknowledge_later(draft: Draft, asking: list[Item], border: int) -> None:
    """For a case that only passes through the window: the driver acknowledges before the next input."""
    for item in asking:
        item.data["do"] = [
            one | {"unless": _LATE} if _acknowledges(one) else one for one in _actions(item.data)
        ]
    later = range(border + 1, len(draft.steps))
    at = next((at for at in later if _actions(draft.steps[at].data)), len(draft.steps))
    before, guard = draft.steps[at - 1], asking[0].data.get("when", {}) | _LATE
    entry = {"step": before.data["step"], "when": guard, "do": {"acknowledge": f"ack {draft.order}"}}
    draft.steps.insert(at, Item(before.line, entry))


def adapt(draft: Draft) -> None:
    """The request that the case expects in the window must not come there, and must come at the border."""
    if "level_order" not in draft.start or "SB" not in draft.values("$mode"):
        return
    border = next((at for at, item in enumerate(draft.steps) if _drives_to(item.data, "border")), None)
    asking = [item for item in draft.steps[:border] if _needs_request(item.data)]
    levels = [level for level, modes in draft.combinations.items() if "SB" in modes]
    asking = [item for item in asking if item.data.get("when", {}).get("level", levels[0]) in levels]
    if not asking:
        return
    if border is not None and not any(item.data.get("expect") for item in asking):
        _acknowledge_later(draft, asking, border)
        return
    if border is not None:
        why = f"under {_CLAUSE} the request comes at the border, which changes the steps after it"
        draft.unresolved.append({"when": _LATE, **unresolved(asking[0].line, why)})
        return
    ids = [ACK_REQUEST[level] for level in draft.values(draft.order)]
    for item in asking:
        _waive(item.data, ids)
    for item in list(draft.end):
        still_asking = not _REQUESTS.isdisjoint(listed(item.data.get("dmi", {}).get("shown")))
        if still_asking or "level_order" in item.data:
            _leave_out(draft, item)
    _control(draft, any(_acknowledges(action) for item in asking for action in _actions(item.data)))
