"""Specific NTC Data Entry (SUBSET-035 10.7.4), which the reference EVC skips without asking the driver."""

from etcs_evc.stm import StmControl
from etcs_evc.stm.bus import Message
from etcs_evc.stm.peer import Peer
from etcs_faults.hooks import action, memory
from etcs_faults.panels import Panel, beside, panel, present
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_D = pb.Display


def _requests(control: StmControl) -> dict[int, list[Record]]:
    """By NID_STM, the items that the driver has yet to enter."""
    requests: dict[int, list[Record]] = memory(control).setdefault("requests", {})
    return requests


def _asks(control: StmControl, now_ms: int, peer: Peer, message: Message, packet: Record) -> bool:
    return bool(packet["NID_PACKET"] == 179 and packet["items"] and peer.in_data_entry)


def _keep(control: StmControl, now_ms: int, peer: Peer, message: Message, packet: Record) -> None:
    peer.data_entry_due_ms = None  # It is the driver's turn (10.7.4.9).
    _requests(control).setdefault(peer.nid_stm, []).extend(packet["items"])


def _text(characters: list[int]) -> str:
    return bytes(characters).decode("latin-1")


class _NationalData(Panel):
    """The selection window stays in front for as long as the entry of any STM goes on."""

    def darken(self) -> None:
        self.selected: int | None = None
        self.entered: pb.NtcData | None = None

    def entering(self) -> list[Peer]:
        return [peer for peer in self.evc.stm.peers.values() if peer.in_data_entry and peer.state != "FA"]

    def stirred(self) -> bool:
        return self.shown.window == _D.WINDOW_NTC_SELECTION

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        if not self.entering():
            return action
        waiting = _requests(self.evc.stm)
        match action.WhichOneof("action"), self.shown.window:
            case "select_ntc", _D.WINDOW_NTC_SELECTION if action.select_ntc in waiting:
                self.selected = action.select_ntc
            case "skip_ntc", _D.WINDOW_NTC_SELECTION | _D.WINDOW_NTC_DATA if action.skip_ntc in waiting:
                self.skip(action.skip_ntc)
            case "press", _ if action.press == pb.BUTTON_END_NTC_DATA and action.press in self.shown.enabled:
                for nid_stm in list(waiting):
                    self.skip(nid_stm)
            case "ntc_data", _D.WINDOW_NTC_DATA if action.ntc_data.nid_ntc == self.selected:
                self.entered = action.ntc_data
            case "validate", _D.WINDOW_VALIDATION if self.entered and action.validate:
                self.hand_over(self.entered)
            case "validate", _D.WINDOW_VALIDATION:
                self.entered = None
        return beside(action)

    def answer(self, nid_stm: int, packet: Record) -> Peer:
        control = self.evc.stm
        del _requests(control)[nid_stm]
        control.bus.send_vital(control.peers[nid_stm], packet)
        self.darken()
        return control.peers[nid_stm]

    def skip(self, nid_stm: int) -> None:
        self.answer(nid_stm, {"NID_PACKET": 184, "M_DATAENTRYFLAG": 0}).in_data_entry = False

    def hand_over(self, data: pb.NtcData) -> None:
        items = [
            {"NID_DATA": one.nid_data, "X_VALUE": list(one.value.encode("latin-1"))} for one in data.fields
        ]
        peer = self.answer(data.nid_ntc, {"NID_PACKET": 180, "items": items})
        peer.data_entry_due_ms = self.now_ms + self.evc.stm.rules.data_entry_timeout_ms

    def show(self, display: pb.Display) -> None:
        if not self.entering():
            return
        waiting = _requests(self.evc.stm)
        if self.selected not in waiting:
            present(display, _D.WINDOW_NTC_SELECTION, *((pb.BUTTON_END_NTC_DATA,) if waiting else ()))
            display.offer.ntcs.extend(waiting)
        elif self.entered:
            present(display, _D.WINDOW_VALIDATION)
        else:
            present(display, _D.WINDOW_NTC_DATA)
            asked = display.offer.ntc_data
            asked.nid_ntc = self.selected or 0
            for item in waiting[asked.nid_ntc]:
                asked.fields.add(
                    nid_data=item["NID_DATA"], label=_text(item["X_CAPTION"]), value=_text(item["X_VALUE"])
                )


NATIONAL_DATA = (action(StmControl._obey, _asks, _keep), panel(_NationalData))
