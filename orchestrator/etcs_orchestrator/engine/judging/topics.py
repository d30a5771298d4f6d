"""Splits a check into the single things that it asks, each with the topic that it belongs to."""

from etcs_orchestrator.scenario.checks import Check, Dmi, MessageCheck
from etcs_orchestrator.text.names import ACK_REQUEST, ANNOUNCEMENT, LEVEL_SYMBOL, MODE_SYMBOL

_OF_SYMBOL = {
    **dict.fromkeys(LEVEL_SYMBOL.values(), "level"),
    **dict.fromkeys(MODE_SYMBOL.values(), "mode"),
    # A request takes the place of an announcement, and of another request.
    **dict.fromkeys([*ANNOUNCEMENT.values(), *ACK_REQUEST.values()], "request"),
    "ST01": "brake",
}
_OF_KEY = {
    "level_ntc": "level",
    "announced_ntc": "request",
    "text": "request",
    "no_text": "request",
    "to_acknowledge": "brake",
    "message": "notice",
    "no_message": "notice",
    "service_brake": "brake",
    "emergency_brake": "brake",
    "radio": "session",
}
BRAKE_RECORDS = ([3], [4])


def _of_display(dmi: Dmi) -> list[tuple[str, Check]]:
    found = []
    for key in sorted(dmi.model_fields_set - {"ntc"}):
        given = getattr(dmi, key)
        if key == "objects":
            found.append(("stm", Check(dmi=Dmi.model_construct(ntc=dmi.ntc, objects=given))))
            continue
        for one in given if isinstance(given, list) else filter(None, [given]):
            topic = _OF_SYMBOL.get(one) if key in ("shown", "hidden") else _OF_KEY.get(key)
            part = Dmi.model_validate({"ntc": dmi.ntc, key: one})
            found.append((topic or "display", Check(dmi=part)))
    return found


def _of_message(check: Check, wanted: MessageCheck) -> list[tuple[str, Check]]:
    if wanted.symbols:
        records = {name: {"message": 21, "symbols": {name: bit}} for name, bit in wanted.symbols.items()}
        return [
            (_OF_SYMBOL.get(name, "display"), Check.model_validate({"jru": record}))
            for name, record in records.items()
        ]
    if check.jru and wanted.pattern.messages in BRAKE_RECORDS:
        return [("brake", check)]
    return [("session" if check.radio and wanted.event != "data" else check.subject, check)]


def parts(check: Check) -> list[tuple[str, Check]]:
    subject = check.subject
    given = getattr(check, subject)
    if isinstance(given, Dmi):
        return _of_display(given)
    if isinstance(given, MessageCheck):
        return _of_message(check, given)
    if subject == "tiu":
        return [
            (_OF_KEY.get(name, name), Check.model_construct(tiu={name: value}))
            for name, value in given.items()
        ]
    if subject == "connection":
        return [
            (_OF_KEY.get(name, "stm"), Check.model_validate({"connection": {name: value}, "ntc": check.ntc}))
            for name, value in given.model_dump(exclude_none=True).items()
        ]
    return [("stm" if subject == "stm_state" else subject, check)]
