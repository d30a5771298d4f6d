"""The track conditions (3.12.1), with their symbols (5.18; DMI 8.2.3.5) and the commands that serve them."""

from typing import Literal, NamedTuple


class Kind(NamedTuple):
    name: str
    #: The end of the train that has to leave it (3.12.1.2.1).
    left_by: Literal["front", "min front", "min rear"] = "min rear"
    #: Where there are two symbols, the first says that the train acts, and the second that the driver must.
    announced: tuple[str, ...] = ()
    inside: str = ""
    left: tuple[str, ...] = ()
    #: The field of TrainCommands with which the train can be made to act.
    command: str = ""


NON_STOPPING = Kind("non-stopping area")
TUNNEL = Kind("tunnel stopping area", "front")
HORN = Kind("sound horn", "front", ("TC35",), "TC35")
RADIO_HOLE = Kind("radio hole", inside="TC12")

#: By M_TRACKCOND.
KINDS = (
    NON_STOPPING,
    TUNNEL,
    HORN,
    Kind("pantograph", "min front", ("TC02", "TC03"), "TC01", ("TC04", "TC05"), "pantograph"),
    RADIO_HOLE,
    Kind("air tightness", "min rear", ("TC19", "TC21"), "TC19", ("TC20", "TC22"), "air_flaps"),
    Kind("special brake", "min rear", ("TC17", "TC18"), "TC17", command="regenerative_brake"),
    Kind("special brake", "min rear", ("TC15", "TC16"), "TC15", command="eddy_current_service_brake"),
    Kind("special brake", "min rear", ("TC13", "TC14"), "TC13", command="magnetic_shoe_brake"),
    Kind("main switch", "min front", ("TC06", "TC07"), "TC06", ("TC08", "TC09"), "main_switch"),
    Kind("special brake", "min rear", ("TC15", "TC16"), "TC15", command="eddy_current_emergency_brake"),
)
#: These have rows of their own in 4.5.2, 4.8.4 and 4.10.
STOPPING = frozenset({NON_STOPPING, TUNNEL, HORN})
OTHERS = frozenset(KINDS) - STOPPING

#: By M_VOLTAGE.
TRACTION_CHANGES = tuple(
    Kind("traction", "min rear", (f"TC{n}", f"TC{n + 1}"), f"TC{n}", (f"TC{n}",)) for n in range(23, 35, 2)
)

#: What the train does by itself; the rest is left to the driver. The standard leaves this open (5.18.2.2.2).
AUTOMATIC = frozenset({"air tightness", "special brake"})
