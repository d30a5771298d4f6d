"""The stages for each kind of device, in order."""

from pathlib import Path
from typing import NamedTuple

from etcs_orchestrator.scenario.catalogue import Scenario, parse_scenario
from etcs_orchestrator.text.textfile import read_text

HANDSHAKE, POWER_ON, MISSION = "handshake", "power-on", "start of mission"
_RESET_TITLE = "The same works again after a new `open`"
_RESET_ADVICE = (
    "This worked in the first run. On `open`, the device must return to factory state, and start unpowered "
    "with its clock at 0."
)


class Stage(NamedTuple):
    name: str
    file: str
    after: tuple[str, ...]  # Stages without which this one would only fail for their reason.
    equipment: str | None = None  # The key of the device profile that declares what it needs.
    advice: str | None = None  # In place of the scenario's notes.
    title: str | None = None  # In place of its title.

    def scenario(self) -> Scenario:
        path = Path(__file__).with_name("scenarios") / f"{self.file}.yaml"
        return parse_scenario(read_text(path), str(path))


# An EVC's power-on has no scenario of its own: it is read from the trace of the first one.
STAGES = {
    "evc": (
        Stage(MISSION, "mission", (POWER_ON,)),
        Stage("second run", "mission", (MISSION,), advice=_RESET_ADVICE, title=_RESET_TITLE),
        Stage("odometry", "odometry", ("second run",)),
        Stage("balise", "balise", ("odometry",)),
        Stage("radio", "radio", ("balise",)),
        Stage("records", "records", ("balise",), "recorder"),
        Stage("radio records", "radio-records", ("radio", "records"), "recorder"),
        Stage("STM interface", "stm-interface", ("second run",), "stm_interface"),
        Stage("Euroloop", "euroloop", ("balise",), "euroloop"),
    ),
    "stm": (
        Stage(POWER_ON, "stm-power-on", (HANDSHAKE,)),
        Stage("second run", "stm-power-on", (POWER_ON,), advice=_RESET_ADVICE, title=_RESET_TITLE),
        Stage("configuration", "stm-configuration", ("second run",)),
        Stage("hot standby", "stm-hot-standby", ("configuration",)),
        Stage("data available", "stm-data-available", ("configuration",)),
    ),
}
