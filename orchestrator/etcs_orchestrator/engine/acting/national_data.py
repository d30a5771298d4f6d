"""National data one step at a time: as the driver of an EVC, or as the on-board of an STM under test."""

from etcs_orchestrator.engine.acting import driver
from etcs_orchestrator.engine.lab import REQUEST_MS, Cause, Lab, Script
from etcs_orchestrator.engine.problems import Undecided, Unmet
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, encode

_ANSWER_MS = 10_000  # SUBSET-035 10.7.4.9
_TYPING_MS = 1000
_MOST_ROUNDS = 10


def select(lab: Lab, ntc: str) -> Script[Cause]:
    """No STM can be selected while a message waits for the driver (ERA_ERTMS_015560 12.2.1.4)."""
    nid_ntc = lab.profile.ntc(ntc)
    if lab.display["awaiting_ack"] == "text":
        yield from driver.dismiss(lab)
    yield from driver.wait_for(
        lab,
        f"STM {nid_ntc} to be offered in window ntc_selection",
        lambda: nid_ntc in lab.display.get("offer", {}).get("ntcs", ()),
        lab.allowance(REQUEST_MS),
    )
    return (yield from driver.act(lab, pb.DriverInput(select_ntc=nid_ntc), f"the selection of STM {nid_ntc}"))


def give(lab: Lab, ntc: str, values: dict[int, str]) -> Script[Cause]:
    fields = [pb.NtcData.Field(nid_data=nid_data, value=value) for nid_data, value in values.items()]
    data = pb.DriverInput(ntc_data=pb.NtcData(nid_ntc=lab.profile.ntc(ntc), fields=fields))
    yield from driver.wait_for(
        lab, "window ntc_data", lambda: lab.display["window"] == "ntc_data", lab.allowance(REQUEST_MS)
    )
    return (yield from driver.act(lab, data, "the entry of national data"))


def _request(lab: Lab) -> list[Record] | None:
    """The items that the STM has asked for since it last got data; None until the request is whole."""

    def packets(channel: str, *numbers: int) -> list[tuple[int, Record]]:
        sent = ((sight.seq, sight.value) for sight in lab.seen.channels[channel] if sight.value.data)
        return [(seq, p) for seq, one in sent for p in one.record["packets"] if p["NID_PACKET"] in numbers]

    since = max((seq for seq, _ in packets("stm_in", 175, 180)), default=0)
    parts = [packet for seq, packet in packets("stm", 179) if seq > since]
    whole = parts and not parts[-1]["Q_FOLLOWING"]
    return [item for part in parts for item in part["items"]] if whole else None


def _value(lab: Lab, item: Record) -> list[int]:
    """What the profile gives for it; else what the STM proposes, or its first key."""
    if (given := lab.profile.ntc_data.get(item["NID_DATA"])) is not None:
        return list(given.encode())
    return list(item["X_VALUE"] or next((key["X_VALUE"] for key in item["keys"]), b"1"))


def _send_values(lab: Lab, items: list[Record]) -> Script[Cause]:
    values = [{"NID_DATA": item["NID_DATA"], "X_VALUE": _value(lab, item)} for item in items]
    nid_stm = lab.profile.nid_stm
    data = encode("stm", {"NID_STM": nid_stm, "packets": [{"NID_PACKET": 180, "items": values}]})
    prof = pb.Prof(event=pb.Prof.EVENT_DATA, function=pb.Prof.FUNCTION_CONTROL, nid_stm=nid_stm, data=data)
    return (yield from lab.send(lab.device, pb.Frame(prof=prof), "the national data"))


def answer(lab: Lab, which: str) -> Script[Cause | None]:
    """Answers the open request, or each further one until the STM ends the entry."""
    if which == "request":
        if not (items := _request(lab)):
            raise Unmet("a request for national data", "the STM had asked for none")
        return (yield from _send_values(lab, items))
    cause = None
    for _ in range(_MOST_ROUNDS):
        # That the STM stays silent is for the step that expects its end to find.
        yield from lab.until(lambda: _request(lab) is not None, _ANSWER_MS)
        if not (items := _request(lab)):
            return cause
        yield from lab.run_to(lab.now_ms + _TYPING_MS)
        cause = yield from _send_values(lab, items)
    raise Undecided(
        "the STM keeps asking for national data; give values that it takes as the profile's ntc_data"
    )
