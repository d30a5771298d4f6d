"""The driver: looks at the display, and acts only on what it offers."""

from etcs_orchestrator.engine.acting import driving
from etcs_orchestrator.engine.lab import PROCEDURE_MS, REQUEST_MS, Cause, Lab, Script
from etcs_orchestrator.text.names import describe_symbol
from etcs_orchestrator.text.typed import from_data
from etcs_proto.v1 import node_pb2 as pb

TRAIN_DATA = pb.TrainData(
    length_m=200, max_speed_kmh=160, brake_percentage=135, nc_cdtrain=2, nc_train=4,
    m_loadinggauge=1, m_axleloadcat=4, m_airtight=1, n_axle=32,
)  # fmt: skip


def act(lab: Lab, action: pb.DriverInput, text: str) -> Script[Cause]:
    return (yield from lab.send("evc", pb.Frame(driver=action), text))


def acknowledge(lab: Lab, symbol: str, within_ms: int = REQUEST_MS) -> Script[Cause]:
    what = describe_symbol(symbol)

    def asked() -> bool:
        return lab.display["awaiting_ack"] == symbol and symbol in ("text", *lab.display["symbols"])

    yield from lab.require(f"a request to acknowledge {what}", asked, within_ms)
    return (yield from act(lab, pb.DriverInput(acknowledge=symbol), f"the acknowledgement of {what}"))


def press(lab: Lab, button: str, within_ms: int = REQUEST_MS) -> Script[Cause]:
    yield from lab.require(
        f"button {button} to be enabled", lambda: button in lab.display["enabled"], within_ms
    )
    return (yield from act(lab, from_data(pb.DriverInput, {"press": button}), f"button {button}"))


def enter(lab: Lab, given: pb.DriverInput) -> Script[Cause]:
    """Opens the window for this data, unless it is open, and enters it."""
    data = pb.DriverInput()
    data.CopyFrom(given)
    window = data.WhichOneof("action") or ""
    if window == "train_data":
        data.train_data.CopyFrom(TRAIN_DATA)
        data.train_data.MergeFrom(given.train_data)
    if window == "level" and data.level.level == pb.LEVEL_LNTC and not data.level.HasField("nid_ntc"):
        data.level.nid_ntc = lab.profile.nid_stm
    if window in ("train_data", "level"):
        yield from driving.stop(lab)
    if window == "slippery":
        yield from lab.require(
            "adhesion to be offered", lambda: "adhesion" in lab.display["enabled"], REQUEST_MS
        )
    elif lab.display["window"] != window:
        yield from press(lab, window)
        yield from lab.require(f"window {window}", lambda: lab.display["window"] == window, REQUEST_MS)
    if window == "level":
        choice = {"level": pb.Level.Name(data.level.level).removeprefix("LEVEL_").lower()}
        wanted = choice | ({"nid_ntc": data.level.nid_ntc} if data.level.HasField("nid_ntc") else {})
        offered = f"level {choice['level'].upper()} to be offered"
        yield from lab.require(offered, lambda: wanted in lab.display["offered_levels"], PROCEDURE_MS)
    return (yield from act(lab, data, f"the entry of {window}"))
