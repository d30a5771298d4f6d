"""The driver's side of Specific NTC Data Entry (SUBSET-035 10.7.3, 10.7.4.6)."""

from etcs_evc.base.component import Component
from etcs_evc.intake import IntakeView
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_D = pb.Display
#: SUBSET-058: the most characters of a value.
_LONGEST_VALUE = 20


def _text(characters: list[int]) -> str:
    return bytes(characters).decode("latin-1")


def _field(item: Record) -> pb.NtcData.Field:
    return pb.NtcData.Field(
        nid_data=item["NID_DATA"],
        label=_text(item["X_CAPTION"]),
        value=_text(item["X_VALUE"]),
        choices=[_text(key["X_VALUE"]) for key in item["keys"]],
    )


class NationalData(Component[IntakeView]):
    """Its windows stay in front for as long as the entry of any STM goes on."""

    def reset(self) -> None:
        self.selected: int | None = None
        #: By NID_DATA, the values that wait for the driver's validation.
        self.entered: dict[int, bytes] | None = None

    def window(self) -> pb.Display.Window:
        stm = self.evc.stm
        if not stm.in_data_entry:
            return _D.WINDOW_NONE
        if self.selected not in stm.data_requests():
            return _D.WINDOW_NTC_SELECTION
        return _D.WINDOW_NTC_DATA if self.entered is None else _D.WINDOW_VALIDATION

    def buttons(self) -> list[pb.Button]:
        if self.window() != _D.WINDOW_NTC_SELECTION:
            return [pb.BUTTON_CLOSE]
        return [pb.BUTTON_CLOSE, *([pb.BUTTON_END_NTC_DATA] if self.evc.stm.data_requests() else [])]

    def offer(self) -> pb.Display.Offer | None:
        requests, window = self.evc.stm.data_requests(), self.window()
        if window == _D.WINDOW_NTC_DATA and self.selected is not None:
            fields = map(_field, requests[self.selected])
            return _D.Offer(ntc_data=pb.NtcData(nid_ntc=self.selected, fields=fields))
        return _D.Offer(ntcs=requests) if window == _D.WINDOW_NTC_SELECTION and requests else None

    def receive(self, action: pb.DriverInput) -> None:
        stm = self.evc.stm
        match action.WhichOneof("action"), self.window():
            case "select_ntc", _D.WINDOW_NTC_SELECTION:
                self.selected, self.entered = action.select_ntc, None
            case "skip_ntc", _D.WINDOW_NTC_SELECTION | _D.WINDOW_NTC_DATA:
                stm.stop_data_entry(action.skip_ntc)
            case "press", _D.WINDOW_NTC_SELECTION if action.press in self.buttons():
                stm.abort_data_entry()
            case "press", _ if action.press == pb.BUTTON_CLOSE:
                self.reset()
            case "ntc_data", _D.WINDOW_NTC_DATA if action.ntc_data.nid_ntc == self.selected:
                self.entered = self.checked(action.ntc_data)
            case "validate", _D.WINDOW_VALIDATION:
                self.validate(accepted=action.validate)
        if self.selected not in stm.data_requests():
            self.reset()

    def checked(self, data: pb.NtcData) -> dict[int, bytes] | None:
        """None unless each item that was asked for has a value that can be sent (10.7.2.1)."""
        given = {field.nid_data: field.value for field in data.fields}
        values = {}
        for field in map(_field, self.evc.stm.data_requests()[data.nid_ntc]):
            value = given.get(field.nid_data)
            if value is None or len(value) > _LONGEST_VALUE or any(char > "\xff" for char in value):
                return None
            if field.choices and value not in field.choices:
                return None
            values[field.nid_data] = value.encode("latin-1")
        return values

    def validate(self, *, accepted: bool) -> None:
        entered, self.entered = self.entered, None
        if accepted and entered is not None and self.selected is not None:
            self.evc.stm.give_national_data(self.clock.now, self.selected, entered)
