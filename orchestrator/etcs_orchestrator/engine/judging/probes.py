"""Turns a scenario's check into a question about one channel of the observer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from etcs_orchestrator.engine.acting import menus
from etcs_orchestrator.engine.judging import ntc_pages, stm_objects
from etcs_orchestrator.engine.judging.telling import states
from etcs_orchestrator.engine.judging.telling.states import Words, listing, spaced
from etcs_orchestrator.engine.lab import Lab
from etcs_orchestrator.engine.problems import Undecided
from etcs_orchestrator.engine.watching.observer import Message
from etcs_orchestrator.scenario.checks import UNCHANGED, Check, Dmi, MessageCheck
from etcs_orchestrator.scenario.variables import Condition
from etcs_orchestrator.text.names import LEVEL_SYMBOL, MODE_SYMBOL, STMS, describe_symbol
from etcs_orchestrator.text.symbols import rivals
from etcs_wire import Record, title

_MULTICAST = 255
_SESSION = {"established": "established", "none": "terminated"}


class Term(NamedTuple):
    text: str  # Causes are made from it, so its wording is fixed.
    test: Callable[[Any], bool]
    words: Words


@dataclass
class StateProbe:
    """A state is as expected if all terms hold. It is as forbidden if any one does."""

    channel: str
    where: str
    terms: list[Term]
    show: Callable[[Any], str]
    suspects: list[Term] | None = None  # Where less than a term is enough to be forbidden.

    def holds(self, value: Any) -> bool:
        return all(term.test(value) for term in self.terms)

    def appears(self, value: Any) -> bool:
        return any(term.test(value) for term in self.suspects or self.terms)

    def text(self, joint: str = "and") -> str:
        return f"{f' {joint} '.join(term.text for term in self.terms)}{self.where}"

    def in_plain_words(self, expected: str) -> str:
        """A text that was made from `text`, as a user reads it."""
        forbidden = expected.startswith("no sign of ")
        joint, verb = ("or", "being") if forbidden else ("and", "to be")
        plain = f" {joint} ".join(f"{one.words.subject} {verb} {one.words.goal}" for one in self.terms)
        where = "" if self.channel == "symbols" or self.where == " (connections)" else self.where
        fixed = self.text(joint)
        if expected.startswith(f"{fixed} to "):
            fixed, where = f"{fixed} ", f"{where}, and "
        return expected.replace(fixed, plain + where, 1)


class MessageProbe:
    def __init__(self, lab: Lab, kind: str, check: MessageCheck) -> None:
        self.channel = kind
        self.check = check
        self.version = lab.profile.system_version
        self._lab = lab

    @property
    def nid_stm(self) -> int:
        return self._lab.profile.ntc(self.check.ntc)

    def text(self) -> str:
        check = self.check
        name = {"jru": "JRU", "radio": "radio", "stm": "STM"}[self.channel]
        what = f"{check.event} event" if check.event != "data" else str(check.pattern) or "message"
        what += "" if check.final is None else f" that is {'' if check.final else 'not '}final"
        what += "" if check.function_address is None else f" for address {check.function_address}"
        carries = f" carrying {check.carries}" if check.carries else ""
        if to := check.rbc or check.riu:
            what += f" to {'RBC' if check.rbc else 'RIU'} {to[0]}/{to[1]}"
        return f"{name} {what}{carries}{f' on the {check.function} connection' if check.function else ''}"

    def _record(self, message: Message) -> Record:
        record = message.record
        stands_in = self.channel == "jru" and record.get("NID_MESSAGE") == 3 and _brake_stands_in(self._lab)
        return record | {"NID_MESSAGE": 4} if stands_in and self.check.pattern.messages == [4] else record

    def selects(self, message: Message) -> bool:
        check, link = self.check, message.link or {}
        if message.event != check.event or check.function not in (None, link.get("function")):
            return False
        if check.final not in (None, link.get("final")):
            return False
        if (to := check.rbc or check.riu) and to != (link["nid_c"], link["nid_rbc"]):
            return False
        # Only the odometer is a multicast (SUBSET-035 7.2.1.2).
        to_all = link.get("function") == "odometer" and link["nid_stm"] == _MULTICAST
        if self.channel == "stm" and not to_all and link["nid_stm"] != self.nid_stm:
            return False
        if check.event != "data":
            return True
        record = self._record(message)
        return check.pattern.selects(record) and (
            check.carries is None or self.carried(message.copy or Message("radio", record["data"]))
        )

    def carried(self, message: Message) -> bool:
        """Whether a radio message is the one that a JRU record should hold."""
        wanted = self.check.carries
        if wanted is None:
            return True
        return wanted.selects(message.record) and not wanted.differences(
            wanted.measured(message.record), lookup(self._lab)
        )

    def names_far_end_of(self, message: Message) -> bool:
        """Whether a message crossed to or from the RBC or unit that a JRU check names, if it names one."""
        link = message.link or {}
        known = {"NID_C": link.get("nid_c"), "NID_RBC": link.get("nid_rbc"), "NID_RIU": link.get("nid_rbc")}
        wanted = [one for one in self.check.pattern.conditions() if known.get(one.name) is not None]
        return all(one.met(known[one.name], lookup(self._lab)) for one in wanted)

    def differences(self, message: Message) -> list[str]:
        called = (message.link or {}).get("station", {}).get("function_address")
        if called is not None and self.check.function_address not in (None, called):
            return [f"function_address = {called}"]
        if not message.data:
            return []
        pattern = self.check.pattern
        return pattern.differences(pattern.measured(self._record(message)), lookup(self._lab))

    def holds(self, message: Message) -> bool:
        return self.selects(message) and not self.differences(message)

    def show(self, message: Message) -> str:
        link, record = message.link or {}, message.record
        to = f" to {link['nid_c']}/{link['nid_rbc']}" if self.check.rbc or self.check.riu else ""
        if message.event != "data":
            return f"{message.event} event{to}"
        return f"{title(message.kind, record) if record else message.data.hex().upper()}{to}"


def lookup(lab: Lab) -> Callable[[str], Any]:
    def value(name: str) -> Any:
        if name in STMS:
            return lab.profile.ntc(name)
        if name == "vehicle.N_ITER":
            return len(lab.profile.vehicle.get("tractions", ()))
        if name not in lab.captures:
            raise Undecided(f"'{name}' was not among the captured variables")
        return lab.captures[name]

    return value


def _brake_stands_in(lab: Lab) -> bool:
    """Without a service brake, the emergency brake takes its place (SUBSET-026 3.14.1.2)."""
    return not lab.profile.service_brake and lab.plan.mode != "TR" and lab.plan.start.stm is None


def _member(text: str, of: Callable[[Any], Any], item: Any, wanted: bool, words: Words) -> Term:
    return Term(text, lambda value: (item in of(value)) == wanted, words)


def _listed(text: str, subject: str, of: Callable[[Any], Any], item: str, wanted: bool) -> Term:
    """One of the texts or messages that the display lists."""

    def others(display: Any) -> str:
        return f"the DMI showed {listing([repr(spaced(one)) for one in of(display)])}" if of(display) else ""

    return _member(text, of, item, wanted, states.presence(subject, lambda v: item in of(v), wanted, others))


def _switched(text: str, subject: str, of: Callable[[Any], Any], item: str, wanted: bool, *pair: str) -> Term:
    """`pair` says that it is not among them, and that it is."""
    return _member(text, of, item, wanted, states.done(subject, lambda v: pair[item in of(v)], pair[wanted]))


def _symbol(text: str, choice: str, wanted: bool) -> Term:
    names = frozenset(choice.split(" or "))

    def present(display: Any) -> bool:
        return not names.isdisjoint(display["symbols"])

    def instead(display: Any) -> str:
        others = sorted({other for name in names for other in rivals(name)} & {*display["symbols"]})
        return f"the DMI showed {listing(others)}" if others else ""

    words = states.presence(f"symbol {choice}", present, wanted, instead)
    return Term(text, lambda display: present(display) == wanted, words)


def _field(text: str, name: str, wanted: Any) -> Term:
    return Term(text, lambda value: bool(value.get(name) == wanted), states.field(name, wanted))


def _key(name: str) -> Callable[[Any], Any]:
    return lambda value: value.get(name)


def _dmi(lab: Lab, dmi: Dmi) -> StateProbe:
    if menu := menus.hiding(lab, dmi):
        raise Undecided(f"the buttons of menu {menu} cannot be checked, since that menu is not open")
    nid_ntc = lab.profile.ntc(dmi.ntc)

    def messages(display: Any) -> list[str]:
        return [one["reason"] for one in display["messages"] if one.get("nid_ntc", nid_ntc) == nid_ntc]

    def offered(display: Any) -> list[str]:
        levels = display["offered_levels"]
        ntcs = [name for name in STMS if any(one.get("nid_ntc") == lab.profile.ntc(name) for one in levels)]
        return [str(one["level"]).upper() for one in levels] + ntcs

    def show(display: Any) -> str:
        parts = [" ".join(display["symbols"]) or "no symbol", *messages(display), *display["texts"]]
        parts += [f"{name} {display[name]}" for name in ("level_ntc", "announced_ntc") if name in display]
        parts += [f"window {display['window']}"] if dmi.window or display["window"] != "none" else []
        parts += [f"offering {' '.join(offered(display))}"] if offered(display) else []
        parts += [f"enabled: {' '.join(display['enabled'])}"] if dmi.enabled or dmi.disabled else []
        parts += [stm_objects.show(display)] if dmi.objects is not None else []
        return ", ".join([*parts, *ntc_pages.show(display)])

    terms = []
    for wanted, symbols, reasons, buttons, levels in (
        (True, dmi.shown, dmi.message, dmi.enabled, dmi.offers),
        (False, dmi.hidden, dmi.no_message, dmi.disabled, dmi.offers_not),
    ):
        no = "" if wanted else "not "
        terms += [_symbol(f"{describe_symbol(s)} {no}shown", s, wanted) for s in symbols]
        for reason in reasons:
            subject = f"the status message '{spaced(reason)}'"
            terms.append(_listed(f"message {reason} {no}shown", subject, messages, reason, wanted))
        for name in buttons:
            text, subject = f"button {name} {no}enabled", f"the button '{spaced(name)}'"
            terms.append(_switched(text, subject, _key("enabled"), name, wanted, "disabled", "enabled"))
        for level in levels:
            text = f"level {level} {no}offered"
            terms.append(_switched(text, f"level {level}", offered, level, wanted, "withheld", "offered"))
    for name in ("level_ntc", "announced_ntc"):
        if ntc := getattr(dmi, name):
            terms.append(_field(f"{name} {lab.profile.ntc(ntc)}", name, lab.profile.ntc(ntc)))
    if dmi.window:
        terms.append(_field(f"window {dmi.window}", "window", dmi.window))
    if dmi.text is not None:
        terms.append(
            _listed(f"text '{dmi.text}' shown", f"the text '{dmi.text}'", _key("texts"), dmi.text, True)
        )
    if dmi.no_text is not None:
        subject = f"the text '{dmi.no_text}'"
        terms.append(_listed(f"text '{dmi.no_text}' not shown", subject, _key("texts"), dmi.no_text, False))
    if dmi.important is not None:
        text = f"text '{dmi.important}' shown as important"
        subject = f"the text '{dmi.important}', marked as important,"
        terms.append(_listed(text, subject, _key("important_texts"), dmi.important, True))

    if dmi.objects is not None:
        terms += [Term(*one) for one in stm_objects.terms(dmi.objects, nid_ntc)]

    if dmi.to_acknowledge:
        text = f"{describe_symbol(dmi.to_acknowledge)} to be acknowledged"
        terms.append(_field(text, "awaiting_ack", dmi.to_acknowledge))
    for text, test in ntc_pages.terms(dmi, lab.profile.ntc):
        terms.append(Term(text, test, states.on_display(text, ntc_pages.pages)))
    return StateProbe("dmi", " on the DMI", terms, show)


def _fields(lab: Lab, channel: str, where: str, wanted: dict[str, Any]) -> StateProbe:
    if channel == "tiu" and "service_brake" in wanted and _brake_stands_in(lab):
        wanted = dict(wanted)
        wanted["emergency_brake"] = wanted.pop("service_brake")

    def term(name: str, value: Any) -> Term:
        if isinstance(value, Condition):
            words = states.field(name, value)
            return Term(str(value), lambda state: value.met(state.get(name), lookup(lab)), words)
        value = lab.at_start[channel].get(name) if value == UNCHANGED else value
        return _field(f"{name} {value}", name, value)

    def show(state: Any) -> str:
        return ", ".join(f"{name} {state.get(name, 'absent')}" for name in wanted)

    return StateProbe(channel, where, [term(name, value) for name, value in wanted.items()], show)


def _brake(wanted: str) -> StateProbe:
    def applied(commands: Any) -> list[str]:
        return [name for name in ("service_brake", "emergency_brake") if commands[name] == "applied"]

    text = "a brake applied" if wanted == "applied" else "both brakes released"

    def was(commands: Any) -> str:
        names = [spaced(name) for name in applied(commands)]
        return (
            f"the {' and the '.join(names)} {'were' if names[1:] else 'was'} applied"
            if names
            else "both brakes were released"
        )

    missing = "no brake was applied" if wanted == "applied" else "the brakes were not released"
    words = Words("a brake" if wanted == "applied" else "both brakes", wanted, missing, was, was)
    term = Term(text, lambda commands: bool(applied(commands)) == (wanted == "applied"), words)
    return StateProbe(
        "tiu", " on the TIU", [term], lambda state: f"{' and '.join(applied(state)) or 'no brake'} applied"
    )


def _status(lab: Lab, key: str, given: list[str]) -> StateProbe:
    """A mode or level counts if the JRU records it and, at an open desk, the DMI shows it."""
    names = [lab.at_start["status"][key] if name == UNCHANGED else name for name in given]
    symbols = MODE_SYMBOL if key == "mode" else LEVEL_SYMBOL

    def displayed(status: Any) -> list[str]:
        return [name for name, symbol in symbols.items() if symbol in status["symbols"]]

    def agreed(status: Any) -> bool:
        dark = not status["desk"] or status["mode"] not in MODE_SYMBOL
        return status[key] in names and (
            displayed(status) == [status[key]] or (dark and not displayed(status))
        )

    def hinted(status: Any) -> bool:
        return any(name in names for name in (status[key], *displayed(status)))

    def show(status: Any) -> str:
        if not lab.profile.recorder:
            return f"{key} {' '.join(displayed(status)) or 'none'} on the DMI"
        return f"{key} {status[key]} in the JRU and {' '.join(displayed(status)) or 'none'} on the DMI"

    text = f"{key} {' or '.join(map(str, names))}"

    def value(status: Any) -> str:
        shown = " and ".join(displayed(status))
        if not lab.profile.recorder or shown == status[key] or not (shown or status["desk"]):
            return shown or str(status[key] or "blank")
        return f"{status[key]} in the JRU but {shown or 'blank'} on the DMI"

    words = states.valued(f"the {key}", value, " or ".join(map(str, names)))
    return StateProbe("status", "", [Term(text, agreed, words)], show, [Term(text, hinted, words)])


def _stm_state(lab: Lab, given: list[str], ntc: str) -> StateProbe:
    def of(reported: Any) -> str:
        return str(reported.get(lab.profile.ntc(ntc), "NP"))

    names = [of(lab.at_start["stms"]) if name == UNCHANGED else name for name in given]
    words = states.valued(f"the reported state of STM {lab.profile.ntc(ntc)}", of, " or ".join(names))
    term = Term(f"STM state {' or '.join(names)}", lambda reported: of(reported) in names, words)
    return StateProbe(
        "stms", "" if ntc == "X" else f" of STM {ntc}", [term], lambda reported: f"STM state {of(reported)}"
    )


def _function_reports(lab: Lab, names: list[str], ntc: str) -> StateProbe:
    def of(reports: Any) -> dict[str, str]:
        return {function: state for (nid, function), state in reports.items() if nid == lab.profile.ntc(ntc)}

    def show(reports: Any) -> str:
        return ", ".join(f"{state} on {name}" for name, state in of(reports).items()) or "no such connection"

    words = states.valued("the state that the STM reports to its functions", show, " or ".join(names))
    term = Term(f"STM state {' or '.join(names)}", lambda reports: {*of(reports).values()} <= {*names}, words)
    return StateProbe("function_reports", " on each open connection", [term], show)


def _symbols(check: MessageCheck) -> StateProbe:
    terms = []
    for name, bit in check.symbols.items():
        text, subject = f"{describe_symbol(name)} = {int(bit)}", f"symbol {name}"
        pair = ("recorded as off in JRU message 21", "recorded as shown in JRU message 21")
        terms.append(_switched(text, subject, lambda shown: shown, name, bit, *pair))
    return StateProbe(
        "symbols", " in JRU message 21", terms, lambda shown: " ".join(sorted(shown)) or "no symbol"
    )


def probe(lab: Lab, check: Check) -> StateProbe | MessageProbe:
    subject = check.subject
    given = getattr(check, subject)
    match subject:
        case "dmi":
            return _dmi(lab, given)
        case "speed" | "tiu" | "train":
            return _fields(lab, subject, " on the DMI" if subject == "speed" else " on the TIU", given)
        case "brake":
            return _brake(given)
        case "connection":
            channel = lab.seen.connections_of(lab.profile.ntc(check.ntc))
            return _fields(lab, channel, " (connections)", given.model_dump(exclude_none=True))
        case "mode" | "level":
            return _status(lab, subject, given)
        case "stm_state" if check.functions:
            return _function_reports(lab, given, check.ntc)
        case "stm_state":
            return _stm_state(lab, given, check.ntc)
        case "session":
            wanted = lab.at_start["session"] if given == UNCHANGED else given
            words = states.done("the radio session", lambda state: _SESSION[state], _SESSION[wanted])
            term = Term(f"radio session {wanted}", lambda state: bool(state == wanted), words)
            return StateProbe("session", "", [term], lambda state: f"radio session {state}")
        case _:
            return _symbols(given) if given.symbols else MessageProbe(lab, subject, given)
