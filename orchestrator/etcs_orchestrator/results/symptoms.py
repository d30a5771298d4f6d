"""Reduces the message of a failure to what another run with the same defect would share with it."""

import re

_CHECK = re.compile(
    r"expected (?P<subject>.+?)"
    r"(?: (?:within [\d.]+ s(?: of (?P<input>.+?))?|by t=[\d.]+ s, after (?P<before>.+?)"
    r"|(?P<watched>from t=[\d.]+ s to t=[\d.]+ s|to last(?: until the next input)?|to be the only answer)); "
    r"|(?P<passing>, with no other value on the way); |; (?=found ))"
    r"(?P<observed>.*)",
    re.DOTALL,
)
_MESSAGE = re.compile(r"(?:no |every )?((?:JRU|radio|STM) (?!session|state).*)", re.DOTALL)
_STOPPED = re.compile(r"expected the train to reach [^;]*; it was (?:halted|held back)(.*)")
_HINT = re.compile(r" \([^()]*: if the device follows SRS [^()]*\)$")
_PLACE = re.compile(r" on the (?:DMI|TIU)$| in JRU message 21$| \(connections\)$")
_SYMBOL = re.compile(r"[A-Z]{2}\d\d")
# Numbers that name a thing are kept; all others are measurements, identities or addresses.
_NUMBER = re.compile(
    r"(?P<name>\b(?:(?:[Mm]essage|[Pp]acket|JRU|[Ll]evel) \d{1,3}\b(?!\.\d)|(?:STM|SUBSET)-\d+"
    r"|(?:[A-Z]{2}\d\d|[LMP]\d{1,3}|Ts\d+)\b))"
    r"|\b(?:0x)?(?=[A-F]*\d)[0-9A-F]{4,}\b|[-+−]?\d+(?:\.\d+)*"
)
_ADDRESS = re.compile(r" at \S+:\d+")
_WHEN = re.compile(r",? (?:at|by) t=[\d.]+ s(?: \(-?[\d.]+ m\))?")


def without_numbers(text: str) -> str:
    text = _NUMBER.sub(lambda match: match["name"] or "#", _WHEN.sub("", _ADDRESS.sub("", text)))
    return re.sub(r"#(?:,? #)+", "#", " ".join(text.split()))


def _holds(term: str, observed: str) -> bool:
    """Whether the state that was observed, as far as its words tell, met one term of a check."""
    if symbol := _SYMBOL.match(term):
        return (symbol[0] in observed) != term.endswith(("not shown", "= 0"))
    if named := re.fullmatch(r"(?:message|button) (\w+) (not )?(?:shown|enabled)", term):
        return (named[1] in re.findall(r"\w+", observed)) != bool(named[2])
    return term in observed


def _state(subject: str, observed: str, watched: bool) -> str:
    """Cases ask for several things at once. Only those that went wrong tell the defect."""
    place = found[0] if (found := _PLACE.search(subject)) else ""
    forbidden, early = subject.startswith("no sign of "), observed.startswith("it was so already")
    subject = subject.removeprefix("no sign of ").removesuffix(place)
    joint = " or " if forbidden else " and "
    terms = subject.split(joint) if place else [subject]
    wrong = [term for term in terms if early or _holds(term, observed) == forbidden] or terms
    manner = "unwanted or early" if forbidden or early else "not kept" if watched else "missing or late"
    # The bit of a symbol is 0 or 1, and no measurement.
    named = (term if _SYMBOL.match(term) else without_numbers(term) for term in sorted(wrong))
    return f"{manner}: {joint.join(named)}{place}"


def _message(subject: str, forbidden: bool, observed: str, stimulus: str) -> str:
    kind = " ".join(re.sub(r"\(.*?\)(?= with | and | on the | carrying |$)", "", subject).split())
    if forbidden:
        return f"unwanted or early: {kind}"
    if ", but there was no connection" in observed:
        return f"without a connection: {kind}"
    if observed.startswith("it came "):
        return f"taken back: {kind}"
    if "with other bits, or not at all" in observed:
        return f"not a true copy: {kind.partition(' carrying ')[0]}"
    if observed.startswith(("got ", "found ")) and (names := re.findall(r"with (\w+) = ", observed)):
        return f"wrong {names[0]}: {kind}"
    if "M_DRIVERACTIONS" in subject:  # One kind of action has a code for each level and mode.
        action = re.sub(r"[A-Z]{2}\d\d \(ack (L\d|LNTC)\)", "a level", stimulus)
        return f"missing or late: {kind} for {without_numbers(action)}"
    # A single code says which event the message reports; more of them describe the run.
    code = re.search(r"\((?:M_|Q_|NID_STMSTATE)\w* = \d+\)", subject)
    return f"missing or late: {kind}{f' {code[0]}' if code else ''}"


def symptom(message: str) -> str:
    """Which output was wrong, and in what way. A message of another form only loses its numbers."""
    message = _HINT.sub("", message)
    if stopped := _STOPPED.match(message):  # Where it was going, and in which mode, is the run's own.
        return ", ".join(["the train was stopped", *re.findall(r"(?<=, )[a-z]+_[a-z_]+", stopped[1])])
    check = _CHECK.fullmatch(message)
    if check is None:
        return without_numbers(message.partition("; the display showed")[0])
    subject, observed = check["subject"], check["observed"]
    if check["passing"]:
        return f"by way of another value: {without_numbers(subject)}"
    if sent := _MESSAGE.fullmatch(subject):
        stimulus = check["input"] or check["before"] or "an input"
        return _message(sent[1], subject.startswith("no "), observed, stimulus)
    return _state(subject, observed, bool(check["watched"]))
