"""Whether two offences with one cause also look alike. A cause is a symptom, which two defects may share.

The tolerances let another seed, a slower start-up or the jitter of a real device pass for the same.
"""

import re
from collections import Counter
from collections.abc import Iterator
from math import inf

from etcs_orchestrator.results import Breach, Judged, RunResult
from etcs_orchestrator.results.symptoms import without_numbers

#: The time that a device has for any response (SUBSET-041 5.2.1.3).
SAME_INSTANT_MS = 1500
_SHARE = 0.1
_LEAST_STEP = 2

# What else was on the way is no part of the defect.
_HINT = re.compile(r" \([^()]*: if the device follows .*", re.DOTALL)
_BESIDE = re.compile(f", only .*|; (?!the display showed).*|{_HINT.pattern}", re.DOTALL)
_VALUE = re.compile(
    r"\b(?P<name>[A-Z][A-Z0-9_]+(?= = )|[a-z]+(?:_[a-z]+)+|mode|level|window|state)(?: = | )"
    r"(?P<value>-?\d+(?:\.\d+)?\b|[A-Z][A-Z0-9]+\b|\[[^]]*\]|"
    r"applied|released|absent|True|False|(?<=window )\w+)"
)
# Those of the radio, the hourglass and the like come and go by themselves.
_SYMBOL = re.compile(r"\b(?:(?:LE|MO|TC|DR|LX)\d\d|ST01)\b")
_NAME_OF_A_SYMBOL = re.compile(r"(?<=\b[A-Z]{2}\d\d) \((?:[^()]|\([^()]*\))*\)")
# A state or a message as the judge lists it, such as `status warning, permitted_kmh 40`.
_SEEN = re.compile(r"(?:by t=[\d.]+ s it was still|got|found|it came .*? gave way to) (.*?)(?: at t=.*)?")
_PASSING = re.compile(r"\bST0[3-6]\b|\bentering_\w+|\benabled:[^,]*")
_CAPTURE = re.compile(r"\b\w+\.(?=[A-Z]_)")
_EARLY = re.compile(r"it was so already at t=([\d.]+) s.*?, before t=([\d.]+) s")
_TOO_EARLY = "; one had come too early"
_CODE = re.compile(r"[MQN]_|NID_|X_")
_STAMP = re.compile(r"T_TRAIN|T_ODO")
_FROM = re.compile(r"\bfrom t=([\d.]+) s to t=")
_AT = re.compile(r"\bat t=([\d.]+) s")
_FLAW = re.compile(
    r"but its copy of .*? (?P<flaw>ends after \d+ bits|names another far end"
    r"|differs at bit (?P<bit>\d+), in (?P<variable>\w+)(?:, and also in (?P<further>.*))?)"
)
_MEASURED = re.compile(r"[DLTV]_")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


def _near(one: float, other: float, least: float) -> bool:
    return abs(one - other) <= max(least, _SHARE * min(abs(one), abs(other)))


def _same_value(name: str, one: str, other: str) -> bool:
    if _CODE.match(name) or not (_NUMBER.fullmatch(one) and _NUMBER.fullmatch(other)):
        return one == other
    return bool(_STAMP.match(name)) or _near(float(one), float(other), _LEAST_STEP)


def _values(text: str) -> dict[tuple[str, int], str]:
    """A variable of a list comes several times, so each has its count."""
    found: dict[tuple[str, int], str] = {}
    counts: Counter[str] = Counter()
    for match in _VALUE.finditer(text):
        found[match["name"], counts[match["name"]]] = match["value"]
        counts[match["name"]] += 1
    return found


def _in_what_was_seen(then: str, now: str) -> Iterator[str]:
    then, now = (_NAME_OF_A_SYMBOL.sub("", _BESIDE.sub("", text)) for text in (then, now))
    before = _values(then)
    for (name, count), value in _values(now).items():
        old = before.get((name, count))
        if old is None and name.isupper():
            yield f"{name} is wrong too"
        elif old is not None and not _same_value(name, old, value):
            yield f"{name} is {value}, and was {old}"
    symbols, earlier = (" ".join(sorted(set(_SYMBOL.findall(text)))) or "none" for text in (now, then))
    if symbols != earlier:
        yield f"the symbols are {symbols}, and were {earlier}"


def _in_other_words(then: str, now: str) -> Iterator[str]:
    """All else that the device showed or sent: a status, a text, a caption, the far end."""
    before, after = (_SEEN.fullmatch(_NAME_OF_A_SYMBOL.sub("", _HINT.sub("", one))) for one in (then, now))

    def words(seen: str) -> list[str]:
        return re.findall(r"\w+", _PASSING.sub("", _VALUE.sub("", _CAPTURE.sub("", seen))))

    if before and after and words(before[1]) != words(after[1]):
        yield f"the lab saw '{after[1]:.200}', and had seen '{before[1]:.200}'"


def _in_how_early(then: str, now: str) -> Iterator[str]:
    if (_TOO_EARLY in then) != (_TOO_EARLY in now):
        ways = ("does not come at all", "came") if _TOO_EARLY in then else ("comes too early", "did not come")
        yield "the output {}, and {} before its time".format(*ways)
    if (old := _EARLY.match(then)) and (new := _EARLY.match(now)):
        before, after = (float(one[2]) - float(one[1]) for one in (old, new))
        # A state that was there from the start is early by as long as the set-up took.
        moved = abs(float(new[1]) - float(old[1])) * 1000 > SAME_INSTANT_MS
        if moved and not _near(1000 * before, 1000 * after, SAME_INSTANT_MS):
            yield f"it comes {after:.1f} s too early, and came {before:.1f} s"


def _observed(check: str) -> str:
    return check.partition("; ")[2] if check.startswith("expected ") else check


def _into_window_ms(check: str) -> float | None:
    start, instant = _FROM.search(check), _AT.search(_observed(check))
    return max(0, 1000 * (float(instant[1]) - float(start[1]))) if start and instant else None


def between_checks(then: str, now: str) -> str | None:
    """How a check that failed both times did so otherwise, if it did. Each is in the judge's terse words."""
    seen = _observed(then), _observed(now)
    found = [*(list(_in_what_was_seen(*seen)) or _in_other_words(*seen)), *_in_how_early(*seen)]
    before, after = _into_window_ms(then), _into_window_ms(now)
    if before is not None and after is not None and not _near(before, after, SAME_INSTANT_MS):
        found.append(f"it comes {after / 1000:.1f} s into the time watched, and came {before / 1000:.1f} s")
    return "; ".join(found) or None


def between_delays(then: Judged, now: Judged) -> str | None:
    """An output that is late and one that never comes have one cause. Earlier releases did not look on."""
    if then.deadline_ms is None or now.deadline_ms is None:
        return None
    before, after = then.late_ms, now.late_ms
    if before == after or (
        before is not None and after is not None and _near(before, after, SAME_INSTANT_MS)
    ):
        return None
    comes = "does not come at all" if after is None else f"is {after / 1000:.1f} s late"
    came = "did not come at all" if before is None else f"was {before / 1000:.1f} s late"
    return f"the output {comes}, and {came}"


def between_copies(then: Judged, now: Judged) -> str | None:
    """How a record is spoilt otherwise. Earlier releases did not say where it was."""
    before, after = _FLAW.search(then.observed), _FLAW.search(now.observed)
    if not (before and after) or before["flaw"] == after["flaw"]:
        return None

    def marks(flaw: re.Match[str]) -> tuple[str, str, set[str]]:
        # Which bits of a time or a distance are hit depends on its value in that run.
        variable, further = flaw["variable"] or flaw["flaw"], re.findall(r"\w+", flaw["further"] or "")
        codes = {"others"} if "others" in further else set(filter(_CODE.match, further))
        return variable, "" if _MEASURED.match(variable) else flaw["bit"], codes

    if marks(before) == marks(after):
        return None
    return f"the copy {after['flaw']}, where that of the baseline {before['flaw']}"


def _in_later_offences(then: Breach, now: Breach, longer_ms: float) -> Iterator[str]:
    """Earlier releases only counted them. Beyond the last one listed, so does this one."""
    if not then.offences:
        return
    left = list(then.offences)
    known_until_ms = then.offences[-1][0] - SAME_INSTANT_MS if then.count > len(then.offences) else inf
    for t_ms, message in now.offences:
        alike = (
            (old_ms, old)
            for old_ms, old in left
            if _same_instant(old_ms, t_ms, longer_ms)
            and without_numbers(old) == without_numbers(message)
            and not any(_in_what_was_seen(old, message))
        )
        if same := next(alike, None):
            left.remove(same)
        elif t_ms - max(0, longer_ms) < known_until_ms:
            yield f"a later breach is new: {message} (t={t_ms / 1000:.1f} s)"
            return


def _same_instant(then_ms: int, now_ms: int, longer_ms: float) -> bool:
    return min(abs(now_ms - then_ms - shift) for shift in (0, longer_ms)) <= SAME_INSTANT_MS


def _end_ms(run: RunResult) -> float:
    """A run may look on after its failure."""
    return run.failure.t_ms if run.failure and run.failure.part != "rule" else 1000 * run.simulated_s


def between_breaches(then: Breach, old: RunResult, now: Breach, new: RunResult) -> str | None:
    """The same for the breaches of a rule in two runs."""
    found = list(_in_what_was_seen(then.message, now.message))
    if now.count > then.count:
        found.append(f"it is broken {now.count} times, and was {then.count}")
    # A longer set-up moves the whole test, and a mended step moves the end of the run.
    longer_ms = _end_ms(new) - _end_ms(old)
    if not _same_instant(then.t_ms, now.t_ms, longer_ms):
        found.append(
            f"it is first broken at t={now.t_ms / 1000:.1f} s, and was at t={then.t_ms / 1000:.1f} s"
        )
    return "; ".join(found or _in_later_offences(then, now, longer_ms)) or None
