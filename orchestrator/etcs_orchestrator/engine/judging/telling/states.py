"""Words for the states that a check asks about."""

from collections.abc import Callable
from typing import Any, NamedTuple

Say = Callable[[Any], str]


class Words(NamedTuple):
    """Clauses about one thing. Each function takes the state of its channel."""

    subject: str
    goal: str  # What it has to be.
    missing: str  # That it did not come to be as asked.
    was: Say
    became: Say
    instead: Say = lambda _: ""  # What there was in its place, unless that goes without saying.


# The subject and the unit of a field, where they do not follow from its name.
_FIELDS = {
    "speed_kmh": ("the displayed speed", " km/h"),
    "permitted_kmh": ("the permitted speed", " km/h"),
    "target_kmh": ("the target speed", " km/h"),
    "release_kmh": ("the release speed", " km/h"),
    "sbi_kmh": ("the intervention speed", " km/h"),
    "lssma_kmh": ("the lowest supervised speed", " km/h"),
    "target_distance_m": ("the distance to the target", " m"),
    "geographical_position_m": ("the geographical position", " m"),
    "tunnel_distance_m": ("the distance to the tunnel stopping area", " m"),
    "status": ("the supervision status", ""),
    "monitoring": ("the type of monitoring", ""),
    "sound_info": ("the information sound", ""),
    "sound_overspeed": ("the overspeed sound", ""),
    "sound_warning": ("the warning sound", ""),
    "air_flaps": ("the air intake", ""),
    "level_ntc": ("the NTC of the level symbol", ""),
    "announced_ntc": ("the announced NTC", ""),
    "window": ("the open window", ""),
    "awaiting_ack": ("the request awaiting acknowledgement", ""),
    "radio": ("the radio connection", ""),
    "control": ("the control connection", ""),
    **{name: (f"the {name.upper()} connection", "") for name in ("tiu", "biu", "jd", "dmi")},
}
_PARTICIPLES = ("applied", "released", "allowed", "inhibited", "lifted", "lowered", "closed", "established")


def spaced(name: object) -> str:
    return str(name).replace("_", " ")


def listing(items: list[str], joint: str = "and") -> str:
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)


def presence(subject: str, present: Callable[[Any], bool], wanted: bool, instead: Say | None = None) -> Words:
    """Something that the display shows or does not."""
    return Words(
        subject,
        "shown" if wanted else "absent",
        f"{subject} did not {'appear' if wanted else 'disappear'}",
        lambda state: f"{subject} was {'' if present(state) else 'not '}shown",
        lambda state: f"{subject} {'appeared' if present(state) else 'disappeared'}",
        instead if instead and wanted else lambda _: "",
    )


def done(subject: str, participle: Say, wanted: str) -> Words:
    """Something with two states, each of which is named for what brings it about."""

    def was(state: Any) -> str:
        return f"{subject} was {participle(state)}"

    return Words(subject, wanted, f"{subject} was not {wanted}", was, was)


def valued(subject: str, value: Say, wanted: str) -> Words:
    return Words(
        subject,
        wanted,
        f"{subject} did not become {wanted}",
        lambda state: f"{subject} was {value(state)}",
        lambda state: f"{subject} became {value(state)}",
        lambda state: f"{subject} was {value(state)}",
    )


def field(name: str, wanted: object) -> Words:
    """A field of a typed frame. `wanted` is a value, or a condition that starts with the field's name."""
    subject, unit = _FIELDS.get(name, (f"the {spaced(name)}", ""))

    def text(value: object) -> str:
        if isinstance(value, bool):
            return "on" if value else "off"
        return "blank" if value in (None, "") else f"{spaced(value)}{unit}"

    if wanted in _PARTICIPLES:
        return done(subject, lambda state: "opened" if state[name] == "open" else state[name], str(wanted))
    if isinstance(wanted, bool):
        return done(
            subject, lambda state: f"switched {text(bool(state.get(name)))}", f"switched {text(wanted)}"
        )
    asked = wanted and str(wanted).removeprefix(f"{name} ").removeprefix("= ")
    return valued(subject, lambda state: text(state.get(name)), text(asked))


def on_display(term: str, show: Say) -> Words:
    """For what has no words of its own."""

    def was(state: Any) -> str:
        return f"the DMI showed {show(state)}"

    return Words("the DMI", f"showing {term}", f"the DMI did not come to show {term}", was, was, was)
