"""A line: what lies at fixed positions, what its RBC sends, and how fast the driver takes it."""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from etcs_orchestrator.scenario.actions import Balises, Loop, Packet, RadioMessage, Sender
from etcs_orchestrator.scenario.expressions import Instant
from etcs_orchestrator.scenario.filling import speed_steps
from etcs_orchestrator.text.model import BadKey, Many, Model, Text
from etcs_orchestrator.text.names import enum, one_of
from etcs_orchestrator.text.quantities import Acceleration, Distance, Duration, Speed

MAX_ITEMS = 5000  # Of each kind.
#: Between the balises of a group (SUBSET-040 4.1.1.2).
MAX_SPACING_MM = 12_000


class LineGroup(Balises):
    at: Distance = Field(description="Where the balise with the lowest N_PIG lies.")
    spacing: Many[Distance] = Field(default=[3000], description="One for all gaps, or one for each.")
    orientation: Annotated[str, one_of("direction", "nominal", "reverse"), enum("nominal", "reverse")] = (
        Field(default="nominal", description="`reverse` lays the telegrams against the way of the line.")
    )
    note: Text = ""

    @model_validator(mode="after")
    def _spaced(self) -> Self:
        if self.hex is not None and "count" not in self.model_fields_set:
            self.count = 1
        gaps = (len(self.telegrams) or self.count) - 1
        if len(self.spacing) not in (1, gaps) or not all(self.spacing):
            raise BadKey(f"'spacing' takes one distance above 0, or one for each of {gaps} gaps", "spacing")
        return self


class LineLoop(Loop):
    from_: Distance = Field(alias="from")
    to: Distance
    reference: Distance | None = Field(default=None, description="Its main signal group; else `to`.")
    q_sscode: int | None = Field(default=None, ge=0, le=15)

    @model_validator(mode="after")
    def _long(self) -> Self:
        if self.to <= self.from_:
            raise BadKey("'to' must lie beyond 'from'", "to")
        return self


class LineMessage(RadioMessage):
    at: Distance | None = Field(default=None, description="It goes out when the front end is there.")
    time: Instant | None = Field(default=None, description="It goes out at that instant.")
    answers: int | None = Field(default=None, ge=129, le=255, description="It follows that NID_MESSAGE.")
    delay: Duration = Field(default=0, description="From the moment it is due to the sending.")
    note: Text = ""

    @model_validator(mode="after")
    def _timed(self) -> Self:
        if (self.at is None and self.answers is None) == (self.time is None):
            raise ValueError(
                "a message of a line needs 'at', 'time' or 'answers'; only 'at' goes with 'answers'"
            )
        return self


def _permitted(given: Any) -> Any:
    return None if str(given).strip().lower() == "permitted" else given


class Pace(Model):
    """The driver's speed from a position on."""

    from_: Distance = Field(alias="from")
    speed: Annotated[Speed | None, BeforeValidator(_permitted)] = Field(
        description="A speed, or `permitted` for what the DMI permits."
    )
    max: Speed | None = Field(default=None, gt=0, description="With `permitted`: never faster than this.")
    acceleration: Acceleration = 1000

    @model_validator(mode="after")
    def _forward(self) -> Self:
        if self.speed is not None and (self.speed <= 0 or self.max):
            raise BadKey("give a speed above 0, or 'permitted' with a 'max'; a step stops the train", "speed")
        return self


class Signal(Model):
    at: Distance
    clears: Instant | None = Field(default=None, description="It shows stop until that instant.")
    rbc: Sender | None = Field(default=None, description="The RBC that is in charge from here on.")


class Limit(Model):
    from_: Distance = Field(alias="from")
    speed: Speed = Field(gt=0)

    @field_validator("speed")
    @classmethod
    def _in_steps(cls, speed: int) -> int:
        speed_steps(speed, f"a limit of {speed * 0.0036:.2f} km/h")
        return speed


class Gradient(Model):
    from_: Distance = Field(alias="from")
    permille: int = Field(ge=-254, le=254, description="Below 0 downhill.")


class Announcement(Model):
    at: Distance = Field(description="Every authority beyond it holds the packets, until the train is there.")
    packets: Many[Packet] = Field(min_length=1)


class Line(Model):
    start: Distance = Field(default=0, description="Where the front end stands at power-on.")
    groups: Many[LineGroup] = Field(default=[], max_length=MAX_ITEMS)
    loops: Many[LineLoop] = Field(default=[], max_length=100)
    radio: Many[LineMessage] = Field(default=[], max_length=MAX_ITEMS)
    speeds: Many[Pace] = Field(default=[], max_length=MAX_ITEMS)
    signals: Many[Signal] = Field(default=[], max_length=MAX_ITEMS)
    look_ahead: Distance = Field(
        default=8_000_000, gt=0, le=20_000_000, description="How far ahead the RBC keeps the authority."
    )
    limits: Many[Limit] = Field(default=[], max_length=MAX_ITEMS)
    gradients: Many[Gradient] = Field(default=[], max_length=MAX_ITEMS)
    announce: Many[Announcement] = Field(default=[], max_length=MAX_ITEMS)
    note: Text = ""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for name in ("speeds", "limits", "gradients", "signals"):
            places = [one.at if isinstance(one, Signal) else one.from_ for one in getattr(self, name)]
            for index, (before, after) in enumerate(pairwise(places), 1):
                if after <= before:
                    raise BadKey(f"the positions of '{name}' must rise", name, index)
        return self


_ADDED = ("groups", "loops", "radio", "announce")


def joined(parts: list[Line]) -> Line | None:
    """Later parts add equipment and messages, and replace whatever else they give."""
    whole = Line()
    for part in parts:
        for name in part.model_fields_set:
            given = getattr(part, name)
            setattr(whole, name, getattr(whole, name) + given if name in _ADDED else given)
    return whole if parts else None


def position_text(position_mm: int) -> str:
    return f"{position_mm / 1000:.3f}".rstrip("0").rstrip(".") + " m"
