"""What was tested, in the words that the terminal, JUnit and the report share."""

from etcs_orchestrator.results import CampaignResult
from etcs_orchestrator.text.words import counted

_MAX_NAMED = 3


def modified(case: str, digest: str | None) -> str:
    return (
        f"Scenario {case} is modified: its text differs from the shipped case of that id (SHA-256 {digest})."
    )


def cautions(result: CampaignResult) -> list[str]:
    """What makes a pass say less than it seems to. These belong on the first screen."""
    changed = list(result.modified().items())
    found = [modified(case, digest) for case, digest in changed[:_MAX_NAMED]]
    if rest := [case for case, _ in changed[_MAX_NAMED:]]:
        found.append(f"Also modified: {', '.join(rest)}.")
    if steps := result.counts()["no-recorder"]:
        found.append(f"{counted(steps, 'JRU step')} waived, because the device profile says recorder: false.")
    return found


def record(result: CampaignResult) -> dict[str, str]:
    """What the user gave for the head of the test record."""
    given = {"Campaign": result.name, "Operator": result.operator, "Serial number": result.serial_number}
    return {label: text for label, text in given.items() if text}


def baseline(result: CampaignResult) -> str:
    if result.baseline is None:
        return ""
    return result.baseline.file + (f", run on {result.baseline.started}" if result.baseline.started else "")


def standards(result: CampaignResult) -> str:
    return setting(result.standards) if result.standards else ""


def setting(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {setting(each)}" for key, each in value.items())
    if isinstance(value, list):
        return " ".join(map(setting, value))
    return str(value).lower() if isinstance(value, bool) else "none" if value in (None, "") else str(value)


def bench(result: CampaignResult) -> str:
    """Empty for a result that does not record it."""
    if result.bench is None:
        return ""
    telegrams = "shaped" if result.bench.shaped else "plain"
    time = "real" if result.bench.realtime else "simulated"
    return f"{telegrams} telegrams, {time} time, {result.bench.timeout_s:g} s for a node to answer"
