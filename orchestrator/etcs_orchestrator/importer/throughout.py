"""What holds between the steps of a case: its `never` and `always`.

The Method of a case asks for these in prose. They follow from its tables, so they are derived from those.
"""

from typing import Any

from etcs_orchestrator.importer import symbols
from etcs_orchestrator.importer.draft import Data, Draft, Item, blocks, one_or_all
from etcs_orchestrator.importer.messages import PROFILE_MODES
from etcs_orchestrator.importer.sequence import no_brake
from etcs_orchestrator.importer.symbols import Symbols
from etcs_orchestrator.text.model import listed
from etcs_orchestrator.text.names import ACK_REQUEST, LEVELS

# M_DRIVERACTIONS for the acknowledgement of each level (SUBSET-027 4.2.4.11).
_ACK_RECORD = {"L0": 6, "L1": 7, "L2": 8, "L3": 9, "LNTC": 10}


def _expected(draft: Draft, subject: str) -> list[Any]:
    checks = (check for step in draft.steps for check in listed(step.data.get("expect", [])))
    return [check[subject] for check in checks if subject in check]


def _no_sign_of(ids: list[str]) -> list[Data]:
    return [{"dmi": {"shown": one_or_all(ids)}}, {"jru": {"message": 21, "symbols": dict.fromkeys(ids, 1)}}]


def _brakes(draft: Draft) -> list[Data]:
    """A brake that neither a step nor a mode calls for."""
    conditions = [*draft.start_checks, *(item.data for item in draft.end)]
    asked = [*_expected(draft, "tiu"), *(check["tiu"] for check in conditions if "tiu" in check)]
    applied = {name for check in asked for name, state in check.items() if state == "applied"}
    if not applied and {"shown": "ST01"} in _expected(draft, "dmi"):
        return []
    never = [] if "service_brake" in applied else no_brake(draft, "service")
    trips = draft.mode != "$mode" and "TR" in draft.values(draft.mode)
    if "emergency_brake" in applied or trips or draft.values("$mode") == ["TR"]:
        return never
    (emergency,) = no_brake(draft, "emergency")
    braked = [mode for mode in ("TR", draft.tripped_for) if mode in draft.values("$mode")]
    return [*never, emergency | {"unless": {"mode": one_or_all(braked)}} if braked else emergency]


def _level_requests(draft: Draft) -> list[Data]:
    """No request that the steps do not show, and no record of an acknowledgement that they do not give."""
    if not draft.symbols & {ACK_REQUEST[level] for level in LEVELS} or draft.level != "$level":
        return []
    asked = [level for level in LEVELS if ACK_REQUEST[level] in draft.requests]
    never = _no_sign_of([ACK_REQUEST[level] for level in LEVELS if level not in asked])
    given = [_ACK_RECORD[level] for level in asked if level in draft.acknowledged]
    # A tripped train is acknowledged into level 0 or NTC during the set-up, and the record may lag.
    origins = draft.values(draft.start.get("entered_from", "$level")) if "TR" in draft.values("$mode") else []
    lagging = [
        _ACK_RECORD[level] for level in ("L0", "LNTC") if level in origins and _ACK_RECORD[level] not in given
    ]
    for codes, guard in (
        ([code for code in _ACK_RECORD.values() if code not in given + lagging], {}),
        (lagging, {"unless": {"mode": "TR"}}),
        (given if draft.in_modes(["SL"]) else [], {"when": {"mode": "SL"}}),
    ):
        never += [{"jru": {"message": 11, "M_DRIVERACTIONS": one_or_all(codes)}, **guard}] if codes else []
    if asked and draft.window_step is not None:
        early = one_or_all([ACK_REQUEST[level] for level in asked])
        never.append({"dmi": {"shown": early}, "until": f"step {draft.window_step}"})
    return never


def _mode_requests(draft: Draft) -> list[Data]:
    profile = draft.profile
    if profile is None or not profile.outcome:
        return []
    if profile.outcome == "reject":
        return _no_sign_of([ACK_REQUEST[mode] for mode in PROFILE_MODES])
    never: list[Data] = []
    for mode in draft.values(profile.mode):
        others = [ACK_REQUEST[other] for other in PROFILE_MODES if other != mode]
        guard = {"when": {"profile": mode}} if profile.mode == "$profile" else {}
        never.append({"dmi": {"shown": others}, **guard})
    for mode in PROFILE_MODES:
        # Nor any mode that another profile would bring, but for the one that the run starts in.
        sent = [other for other in draft.values(profile.mode) if other != mode]
        when = {"when": {"profile": one_or_all(sent)}} if profile.mode == "$profile" else {}
        starts = {"unless": {"mode": mode}} if mode in draft.values("$mode") else {}
        never += [{"mode": mode, **when, **starts}] if sent and draft.values("$mode") != [mode] else []
    if not profile.at_train and profile.mode not in draft.values("$mode"):
        # In PT the train is in the acknowledgement area from the start.
        inside = {"unless": {"mode": "PT"}} if "PT" in draft.values("$mode") else {}
        if draft.values("$mode") != ["PT"]:
            never.append({"dmi": {"shown": f"ack {profile.mode}"}, "until": "in_area", **inside})
        never.append({"mode": profile.mode, "until": "acknowledged"})
    return never


def _mode(draft: Draft, ends: list[Data]) -> list[Data]:
    changes = any(mode != draft.tripped_for for mode in _expected(draft, "mode"))
    if {"mode": "$mode"} not in ends or draft.mode != "$mode" or changes:
        buffered = draft.profile and draft.profile.outcome == "accept" and draft.level_until == "border"
        until = "border" if buffered else draft.mode_until
        return [{"mode": "$mode", "until": until}] if until else []
    if not draft.tripped_for:
        return [{"mode": "$mode"}]
    tripped = {"mode": draft.tripped_for}
    always: list[Data] = [{"mode": "$mode", "unless": tripped}]
    if draft.trip_step is not None and draft.trip_step < draft.steps[-1].data["step"]:
        always.append({"mode": "FS", "until": f"step {draft.trip_step}", "when": tripped})
        always.append({"mode": "$mode", "since": f"step {draft.trip_step + 1}", "when": tripped})
    return always


def _kept(draft: Draft, ends: list[Data]) -> list[Data]:
    """What the case starts and ends with, and no step changes."""
    starts = [*draft.start_checks, {"session": draft.start.get("session")}]
    touched = {str(name) for check in _expected(draft, "dmi") for name in check.values()}

    def is_kept(check: Data) -> bool:
        if "dmi" not in check:
            return "session" in check or "connection" in check
        if "level_ntc" in check["dmi"]:
            return draft.level == "$level"
        shown = str(check["dmi"].get("shown"))
        family = symbols.identified([shown])
        announced = family.family == "announce" if family else shown.startswith("announce")
        return announced and shown not in touched and not draft.requests

    # The engine itself checks which NTC a run starts in.
    return [
        check for check in ends if (check in starts or "level_ntc" in check.get("dmi", ())) and is_kept(check)
    ]


def _add_conditions(draft: Draft) -> None:
    """Those that some cases of a kind print, and the others take for granted."""
    if not draft.requests or not draft.end:
        return
    released: Data = {"tiu": {"service_brake": "released"}}
    ends: list[Data] = [{"dmi": {"hidden": name}} for name, shown in draft.requests.items() if not shown]
    if not any("tiu" in check for check in draft.start_checks):
        draft.start_checks.append(released)
    if _expected(draft, "tiu")[-1:] in ([], [released["tiu"]]):
        ends += [] if any("tiu" in item.data for item in draft.end) else [released]
    ntc = symbols.which_ntc(draft, Symbols("ack", ["LNTC"]))
    if (
        ntc
        and "entered_from" in draft.start
        and draft.values(draft.level) == ["LNTC"]
        and not draft.in_modes(["SL"])
    ):
        ends.append({"dmi": {"level_ntc": ntc["announced_ntc"]}})
    printed = [item.data for item in draft.end]
    draft.end += [Item(draft.end[-1].line, check) for check in ends if check not in printed]


def _unchanged(draft: Draft, ends: list[Data]) -> list[Data]:
    """Of any other case the lab cannot tell which brakes and requests are due, and asks only this."""
    actions = [action for step in draft.steps for action in listed(step.data.get("do", []))]
    # A train can pass through another mode on the way back to its own, and the case need not say so.
    if "NP" in draft.values("$mode") or any(one.keys() & {"power", "procedure", "train"} for one in actions):
        return []
    return [{what: f"${what}"} for what in ("mode", "level") if {what: f"${what}"} in ends]


def derive(draft: Draft) -> None:
    """A case that is not wholly understood gets none, since the missing step may be the one that matters."""
    if any(blocks(step.data) for step in draft.steps):
        return
    ends = [item.data for item in draft.end]
    if draft.unforeseen or not (draft.order or draft.profile or "entered_from" in draft.start):
        draft.always = _unchanged(draft, ends)
        return
    _add_conditions(draft)
    ends = [item.data for item in draft.end]
    draft.never = [*_brakes(draft), *_level_requests(draft), *_mode_requests(draft)]
    draft.always = _mode(draft, ends)
    if draft.level == "$level" and {"level": "$level"} in ends:
        draft.always.append({"level": "$level"})
    elif draft.level_until:
        draft.always.append({"level": "$level", "until": draft.level_until})
    draft.always += _kept(draft, ends)
