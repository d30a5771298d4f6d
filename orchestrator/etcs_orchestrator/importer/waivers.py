"""What SUBSET-026 rules out in a mode, whatever a test case asks. Nothing else is ever waived."""

from etcs_orchestrator.importer.draft import Data, Draft, one_or_all
from etcs_orchestrator.importer.messages import reporting
from etcs_orchestrator.importer.symbols import Symbols

_NO_STANDSTILL_REPORT = ("UN", "SN", "SB", "TR")


def _instead(modes: list[str], **rest: object) -> list[Data]:
    return [{"when": {"mode": one_or_all(modes)}, **rest}] if modes else []


def cannot_show(draft: Draft, symbols: Symbols) -> list[str]:
    """The modes of the case in which these symbols are never displayed (4.7.2)."""
    return draft.in_modes(("SB", "SL") if symbols.family == "announce" else ("SL",))


def no_driver(draft: Draft, *ids: str) -> list[Data]:
    """In place of the driver's part, a sleeping engine must show nothing and brake for nothing."""
    silent: list[Data] = [
        {"tiu": {"service_brake": "applied", "emergency_brake": "applied"}, "since": "start"}
    ]
    if ids:
        silent.append({"dmi": {"shown": one_or_all(list(ids))}, "since": "start"})
        silent.append({"jru": {"message": 21, "symbols": dict.fromkeys(ids, 1)}, "since": "start"})
    reason = "SL has no display and asks for no acknowledgement"
    return _instead(
        draft.in_modes(["SL"]), waive="SUBSET-026 4.4.6.1.2, 4.7.2", reason=reason, expect_no=silent
    )


def symbol_change(draft: Draft, symbols: Symbols) -> list[Data]:
    """For a step in which a symbol comes or goes, on the DMI or in the JRU."""
    found = []
    if symbols.family == "announce":
        found = _instead(draft.in_modes(["SB"]), waive="SUBSET-026 4.7.2", reason="SB shows no announcement")
    elif symbols.family == "brake":
        found = _instead(
            draft.in_modes(["TR"]),
            waive="SUBSET-026 4.4.13.1.2",
            reason="The one brake symbol already shows the emergency brake of TR",
            expect_still={"dmi": {"shown": "ST01"}},
        )
    return found + no_driver(draft, *symbols.ids)


def standstill_report(draft: Draft, check: Data) -> list[Data]:
    if modes := draft.in_modes(_NO_STANDSTILL_REPORT):
        draft.start_by_mode += _instead(modes, report_every="1 s")
    reason = "Standstill triggers no report in this mode, so a periodic one is checked"
    return _instead(modes, waive_part="SUBSET-026 4.5.2", reason=reason, expect=check | {"within": "2.5 s"})


def train_data_in_post_trip(draft: Draft, entry: list[Data], check: Data) -> list[Data]:
    """PT has no data entry (4.7.2), so the data is entered before the trip."""
    modes = draft.in_modes(["PT"])
    trip = [{"procedure": "trip"}, {"procedure": "post_trip"}]
    released = {"tiu": {"emergency_brake": "released"}}
    draft.start_by_mode += _instead(modes, mode="SR", do=[*entry, *trip], check=released)
    check = {"radio": reporting(check["radio"], M_MODE="PT")}
    note = "Unacknowledged train data is sent again on a new connection (3.18.3.4.2)."
    return _instead(modes, note=note, do={"rbc": {"disconnect": True}}, expect=check | {"within": "5 s"})


def conditional_stop(draft: Draft) -> list[Data]:
    modes = draft.in_modes(["PT"])
    draft.start_by_mode += _instead(modes, mode="FS")
    reason = "PT rejects a conditional emergency stop, so it is sent in FS, before the trip"
    return _instead(modes, waive_part="SUBSET-026 4.8.4", reason=reason)


def high_priority(draft: Draft, message: int) -> list[Data]:
    """Where a case is about what TR rejects, the priority must not do the rejecting."""
    if message in (15, 16) or draft.values(draft.mode) != ["TR"]:
        return []
    reason = "High priority alone would reject the message, so it is sent at normal priority"
    return [{"waive_part": "SUBSET-026 3.16.3.1.3.1", "reason": reason}]
