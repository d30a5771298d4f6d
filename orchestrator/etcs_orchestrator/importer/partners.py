"""What the RBC, the STMs and the links to them do, other than sending a message."""

from etcs_orchestrator.importer import values
from etcs_orchestrator.importer.draft import Data, Draft
from etcs_orchestrator.importer.driver import for_stm
from etcs_orchestrator.importer.grammar import BE, DURATION, STM, THE
from etcs_orchestrator.importer.matching import Names, Said
from etcs_orchestrator.importer.rows import Table
from etcs_orchestrator.importer.values import NotUnderstood

ACTS = Table[Data]()
FUNCTIONS = Names({name: name for name in ("control", "tiu", "biu", "jd", "odometer", "dmi")})
ON_CONNECTION = f"(?:on the (?P<function> {FUNCTIONS.any}) connection)?"
RADIO_CONNECTION = "(?:safe)? (?:radio|safe) (?:connection|link)"

_STM = "I STM/PROF"
_CARRIERS = Names(
    {
        "RTM": "(?:euro)? radio message",
        "BTM": "(?:balise)? telegram",
        "LTM": "(?:euro)? loop message",
        "PROF": "stm message",
    }
)
_FAULTS = {"lost": "drop", "duplicated": "duplicate", "corrupted": "corrupt", "delayed": "delay"}
_NATIONAL = Names(
    {
        "trip": "starts a national trip (?:procedure)?",
        "end_trip": "ends (?:the|its) national trip (?:procedure)?",
        "override": "activates (?:the|its)? (?:national)? override",
        "test": "(?:asks for|requests) (?:a)? (?:permission to test|test permission)",
        "show_objects": "requests its dmi objects",
    }
)

ACTS.fixed(
    "rbc_disconnects",
    "I RTM",
    lambda: {"rbc": {"disconnect": True}},
    rf"sa-disconnect \.? indication (?:{BE} received)?",
    f"rbc (?:releases|closes) the (?:{RADIO_CONNECTION} | connection)",
    f"{RADIO_CONNECTION} {BE} (?:released|closed) by the rbc",
)


@ACTS.row(
    "I RTM", f"{RADIO_CONNECTION} {BE} (?:lost | cut | interrupted | (?P<back> restored | available again))"
)
def _radio_link(draft: Draft, said: Said) -> Data:
    return {"link": {"restore" if said.part("back") else "cut": "RTM"}}


@ACTS.row(
    "I RTM/BTM/LTM/STM/PROF",
    f"next (?P<carrier> {_CARRIERS.any}) (?P<out> from the (?:train|on-?board))? {BE}"
    f" (?:(?P<fault> lost|duplicated|corrupted) | (?P<fault> delayed) by {DURATION})",
)
def _link_fault(draft: Draft, said: Said) -> Data:
    fault: Data = {_FAULTS[said.part("fault")]: _CARRIERS[said.part("carrier")]}
    if "delay" in fault:
        fault["by"] = f"{draft.duration_s(said):g} s"
    return {"link": fault | ({"direction": "out"} if said.part("out") else {})}


@ACTS.row("I RTM", r"rbc (?:withholds | does not answer with) message (?P<number> \d{1,3})")
def _rbc_withholds(draft: Draft, said: Said) -> Data:
    return {"rbc": {"withhold": [int(said.part("number"))]}}


@ACTS.row(
    "I RTM",
    rf"(?:no radio network | only {THE} radio network (?P<number> \d{{1,8}})) is (?:available | in reach)",
)
def _networks(draft: Draft, said: Said) -> Data:
    return {"networks": [int(said.part("number"))] if said.part("number") else []}


@ACTS.row(
    "I RTM/BTM",
    rf"(?:same)? (?:balise group|radio)? (?:message|telegram) (?:of|as in) step (?P<number> \d{{1,3}})"
    rf" {BE} received again",
)
def _resend(draft: Draft, said: Said) -> Data:
    return {"resend": values.number("step", said.part("number"), 10)}


@ACTS.row(_STM, f"{STM} (?:fails | has failed)")
def _stm_fails(draft: Draft, said: Said) -> Data:
    return {"stm_order": {"fail": True}, **for_stm(said)}


@ACTS.row("I STM/PROF/TIU", f"{STM} {BE} (?:switched|powered) (?:on | (?P<dead> off))")
def _stm_power(draft: Draft, said: Said) -> Data:
    return {"power": {"device": "stm", "on": not said.part("dead"), **for_stm(said)}}


@ACTS.row("I TIU/STM", f"{STM} {BE} isolated", "(?P<none> no stm is isolated)")
def _stm_isolated(draft: Draft, said: Said) -> Data:
    return {"isolate": [] if said.part("none") else [said.part("ntc").upper() or "X"]}


@ACTS.row(_STM, f"{STM} (?P<request> {_NATIONAL.any})")
def _national(draft: Draft, said: Said) -> Data:
    return {"national": _NATIONAL[said.part("request")], **for_stm(said)}


@ACTS.row(_STM, f"{STM} (?:(?P<open> opens) | closes) the (?P<function> {FUNCTIONS.any}) connection")
def _stm_connection(draft: Draft, said: Said) -> Data:
    if said.part("function") == "odometer":
        raise NotUnderstood("the odometer is a multicast, and has no connection")
    event = "open" if said.part("open") else "close"
    return {"stm": {"event": event, "function": said.part("function"), **for_stm(said)}}
