"""Bus addresses and safety levels of STM connections (SUBSET-035 6.2 to 6.4)."""

from collections.abc import Sequence

from etcs_orchestrator.engine.watching.rules.rule import Offences, rule, wrong
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact
from etcs_wire.codes import CONTROL_ADDRESS, FUNCTION_NAMES, Q_ADDR_ABSENT

_STMS = range(50, 127)  # 6.4.1.1
_ALL = ("JD", "DMI_CHANNEL1", "DMI_CHANNEL2", "DMI_CHANNEL3", "DMI_CHANNEL4", "ODO", "TI", "BI")


@rule("SUBSET-035 10.1.1.4, 10.1.1.5", "None")
def stm_addresses(story: Story) -> Offences:
    """The DMI channel that the on-board names as active is one whose address it has given."""
    for stm in story.stms:
        present = list(_ALL)
        for fact in stm.told:
            if packet := fact.packet(2):
                present = [name for name in _ALL if packet[f"Q_ADDR_{name}"] != Q_ADDR_ABSENT]
            channel = (fact.packet(31) or {}).get("NID_DMICHANNEL")
            if channel and f"DMI_CHANNEL{channel}" not in present:
                yield wrong(fact, "STM-31 named a DMI channel that STM-2 had given as not available")


def _offers(told: Sequence[Fact], opening: Fact) -> list[tuple[int, int]]:
    """The address and highest safety level of each function that this connection can be meant for."""
    function = opening.link["function"]
    if function == "control":
        return [(CONTROL_ADDRESS, 4)]
    packets = [packet for fact in told if fact.t_ms <= opening.t_ms and (packet := fact.packet(2))][-1:]
    names = [name for name in _ALL if name.startswith(FUNCTION_NAMES.get(function, "none"))]
    given = ((packet[f"N_ADDR_{name}"], packet[f"Q_ADDR_{name}"]) for packet in packets for name in names)
    return [(address, 2 * q_addr) for address, q_addr in given if q_addr != Q_ADDR_ABSENT]


@rule(
    "SUBSET-035 6.2.1.1, 6.3.1.1, 6.3.1.3, 6.4.1.1", "None; judged where the adapter gives the station", "stm"
)
def stm_station(story: Story) -> Offences:
    """An STM has one address, and calls each function where it is, at a safety level that it has."""
    stm = story.stms[0]
    openings = [one.opening for one in stm.connections if "station" in one.opening.link]
    for opening in openings:
        station, function = opening.link["station"], opening.link["function"]
        if station["address"] not in _STMS or station["address"] != openings[0].link["station"]["address"]:
            yield wrong(opening, f"the STM opened the {function} connection from an address not its own")
        elif not any(
            station["function_address"] == address and station["safety_level"] in range(0, highest + 1, 2)
            for address, highest in _offers(stm.told, opening)
        ):
            yield wrong(opening, f"the STM called the {function} function at a wrong address or safety level")


RULES = (stm_addresses, stm_station)
