"""What follows from the version of the SRS that the device profile states."""

from etcs_orchestrator.engine.lab import Lab
from etcs_orchestrator.engine.problems import Undecided
from etcs_orchestrator.scenario.possible import check_possible
from etcs_orchestrator.text.names import SYSTEM_VERSIONS
from etcs_wire.codes import system_version_of


def refuse_foreign_records(lab: Lab) -> None:
    """A check on a record that only the other version has could not pass, or could not fail."""
    for pattern in (check.jru.pattern for check in lab.plan.checks if check.jru):
        try:
            check_possible(pattern, "jru", versions=(lab.profile.system_version,))
        except ValueError as error:
            advice = "say with 'when: {srs: ...}' which version the check is for"
            raise Undecided(f"in the JRU of SRS {lab.profile.srs}, {error}; {advice}") from None


def srs_hint(lab: Lab) -> str | None:
    """For a run that has gone wrong: why the profile may name the wrong version."""
    if lab.device != "evc":
        return None
    stated = lab.profile.srs
    other, version = next(item for item in SYSTEM_VERSIONS.items() if item[0] != stated)
    advice = f"if the device follows SRS {other} and not {stated}, set 'srs: {other}' in its profile"
    for sight in reversed(lab.arrived.channels["jru"]):
        message = sight.value
        record = message.record or message.read_as(version)
        if record and not message.record:
            return f"this record is in the format of the other version: {advice}"
        if record and system_version_of(record["M_VERSION"]) == version:
            return f"the device records system version {version:.1f}: {advice}"
        if record:
            break
    return f"this run differs between the versions: {advice}" if lab.plan.differs_by_srs else None


def sessions_hint(lab: Lab) -> str | None:
    """For a run that has gone wrong, with a profile file that does not give the number of sessions."""
    stated = lab.profile.model_fields_set
    depends = lab.plan.differs_by_sessions or lab.plan.start.radio_sessions > 1
    if depends and stated and "radio_sessions" not in stated:
        return "if the device holds only one radio session at a time, set 'radio_sessions: 1' in its profile"
    return None
