"""Words for the inputs that the lab gives. The text of a `Cause` is fixed, since causes are made from it."""

import re
from dataclasses import dataclass, field

from etcs_orchestrator.engine.judging.telling.states import listing, spaced
from etcs_orchestrator.engine.lab import Cause, Lab
from etcs_orchestrator.scenario.actions import Action
from etcs_orchestrator.scenario.messages import packet_number
from etcs_orchestrator.text.symbols import LEVEL_WORDS
from etcs_orchestrator.text.typed import to_data

_PLACES = {
    "eoa": "the EoA",
    "window": "the acknowledgement window",
    "profile": "the mode profile",
    "ack_area": "the acknowledgement area",
    "link": "the linked group",
    "handover": "the RBC border",
    "condition": "the track condition",
    "condition_end": "the end of the track condition",
    "crossing_end": "the end of the crossing",
    "taf_start": "the area of the track ahead free request",
    "taf_end": "the end of the track ahead free request",
    "kilometre": "the reference point of the track kilometre",
}
_REACHING = re.compile(
    r"the train reaching (?:(?P<place>[a-z_]+)(?: (?P<sign>[-+])(?P<offset>\S+ m))?|(?P<point>.+?))"
    r"(?: with its (?P<end>.+))?"
)


@dataclass
class Named(Cause):
    """An input of which more can be said than its text does."""

    words: str = field(kw_only=True)


def _reaching(found: re.Match[str]) -> str:
    if place := found["place"]:
        goal = _PLACES.get(place, f"the {spaced(place)}")
        if found["offset"]:
            goal = f"a point {found['offset']} {'before' if found['sign'] == '-' else 'beyond'} {goal}"
    else:
        goal = f"a point {found['point']}" if found["point"].endswith(("ahead", "behind")) else found["point"]
    return f"the {found['end'] or 'train'} reaching {goal}"


def plain_input(lab: Lab, text: str) -> str:
    if text == "the level transition order":
        return f"the order to change to {LEVEL_WORDS[lab.plan.level]}"
    if text == "the start":
        return "the start of the test"
    if text == "standstill" or text.lstrip("-")[:1].isdigit():
        return f"the train reaching {text}"
    if text.startswith("button "):
        return f"the press of the button '{spaced(text.removeprefix('button '))}'"
    if found := _REACHING.fullmatch(text):
        return _reaching(found)
    return spaced(text) if text.startswith(("procedure ", "the entry of ")) else text


def _with_packets(what: str, packets: list[dict[str, object]]) -> str:
    numbers = [*dict.fromkeys(str(packet_number(packet)[0]) for packet in packets)]
    return f"{what} with packet{'s' * (len(numbers) > 1)} {listing(numbers)}" if numbers else what


def _words(action: Action, text: str) -> str:
    if action.train and text == "the change on the train":
        given = {name: value for name, value in to_data(action.train).items() if value not in ({}, [])}
        values = (
            spaced(name) if isinstance(v, dict) else f"{spaced(name)}: {v}" for name, v in given.items()
        )
        return f"the train input '{', '.join(values).lower()}'"
    if action.radio and action.radio.message and text == "the radio message":
        return _with_packets(f"radio message {action.radio.message}", action.radio.packets)
    if action.balise and text == "the balise group":
        balises = (action.balise, *action.balise.telegrams)
        return _with_packets(text, [packet for balise in balises for packet in balise.packets])
    if action.stm and text in ("the STM's message", "the message to the STM"):
        return _with_packets(text, action.stm.packets)
    return ""


def named(cause: Cause, action: Action) -> Cause:
    """`action` is the last of those that made the cause."""
    words = _words(action, cause.text)
    return Named(**vars(cause), words=words) if words and type(cause) is Cause else cause
