"""The driver's side of Specific NTC Data Entry and View (SUBSET-035 10.7, 10.8; DMI 12.7.2)."""

import re

from etcs_evc.base.component import Component
from etcs_evc.intake import IntakeView
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_D = pb.Display
_Item = pb.NtcDialogue.Item
#: 15.2.1.4: a value has at most this many characters, each of one or two bytes in UTF-8.
_LONGEST_VALUE, _LAST_CHARACTER = 10, "\u07ff"
_TYPED = {_Item.KEYBOARD_NUMERIC: r"[0-9]+", _Item.KEYBOARD_ENHANCED_NUMERIC: r"[0-9]+\.?[0-9]*|\.[0-9]+"}


def _text(characters: list[int]) -> str:
    return bytes(characters).decode(errors="replace")


def _field(item: Record) -> pb.NtcData.Field:
    return pb.NtcData.Field(
        nid_data=item["NID_DATA"],
        label=_text(item["X_CAPTION"]),
        value=_text(item["X_VALUE"]),
        choices=[_text(key["X_VALUE"]) for key in item.get("keys", ())],
    )


class NationalData(Component[IntakeView]):
    """Its entry windows stay in front for as long as the entry of any STM goes on."""

    def reset(self) -> None:
        #: The STM whose data the driver is entering, or whose answer to it is awaited.
        self.selected: int | None = None
        #: By NID_DATA, the values as the driver has typed them.
        self.entered: dict[int, str] = {}
        self.validating = False

    def update(self) -> None:
        """DMI 12.7.1.3"""
        if self.selected is not None and not (
            self.free() and self.evc.stm.peers[self.selected].in_data_entry
        ):
            self.reset()

    def free(self) -> bool:
        """Whether an STM can be selected (DMI 12.2.1.4)."""
        return self.evc.position.still and not self.evc.brakes.awaits_acknowledgement()

    def window(self) -> pb.Display.Window:
        stm = self.evc.stm
        if not stm.in_data_entry:
            return _D.WINDOW_NONE
        if self.selected not in stm.data_requests():
            return _D.WINDOW_NTC_SELECTION
        return _D.WINDOW_VALIDATION if self.validating else _D.WINDOW_NTC_DATA

    def selectable(self) -> list[int]:
        return list(self.evc.stm.data_requests()) if self.selected is None and self.free() else []

    def buttons(self) -> list[pb.Button]:
        if self.window() != _D.WINDOW_NTC_SELECTION:
            return [pb.BUTTON_CLOSE]
        return [pb.BUTTON_CLOSE, *([pb.BUTTON_END_NTC_DATA] if self.selectable() else [])]

    def dialogue(self, nid_stm: int) -> pb.NtcDialogue:
        """10.7.3.8"""
        configured = (one for one in self.evc.config.ntc_dialogues if one.nid_stm == nid_stm)
        return next(configured, pb.NtcDialogue())

    def offer(self) -> pb.Display.Offer | None:
        x, requests = self.selected, self.evc.stm.data_requests()
        if x is None or x not in requests:
            return _D.Offer(ntcs=ntcs) if (ntcs := self.selectable()) else None
        fields = [_field(item) for item in requests[x]]
        for field in fields:
            field.value = self.entered.get(field.nid_data, field.value)
        if self.validating:
            title = self.dialogue(x).validation_title or f"Validate NTC {x} data"
        else:
            title = self.dialogue(x).entry_title or f"NTC {x} data"
        return _D.Offer(ntc_data=pb.NtcData(nid_ntc=x, fields=fields, title=title))

    def views(self) -> list[pb.NtcData]:
        """10.8.1.4"""
        return [
            pb.NtcData(
                nid_ntc=x,
                fields=map(_field, items),
                title=self.dialogue(x).view_title or f"NTC {x} data view",
            )
            for x, items in self.evc.stm.data_views().items()
        ]

    def receive(self, action: pb.DriverInput) -> None:
        stm = self.evc.stm
        match action.WhichOneof("action"), self.window():
            case "select_ntc", _D.WINDOW_NTC_SELECTION if action.select_ntc in self.selectable():
                self.selected = action.select_ntc
            case "skip_ntc", _D.WINDOW_NTC_SELECTION | _D.WINDOW_NTC_DATA:
                stm.stop_data_entry(action.skip_ntc)
            case "press", _D.WINDOW_NTC_SELECTION if action.press in self.buttons():
                stm.abort_data_entry()
            case "press", _ if action.press == pb.BUTTON_CLOSE:
                self.reset()
            case "ntc_data", _D.WINDOW_NTC_DATA if action.ntc_data.nid_ntc == self.selected:
                given = {field.nid_data: field.value for field in action.ntc_data.fields}
                if self.coded(action.ntc_data.nid_ntc, given) is not None:
                    self.entered, self.validating = given, True
            case "validate", _D.WINDOW_VALIDATION:
                self.validate(accepted=action.validate)
        self.update()

    def coded(self, nid_stm: int, given: dict[int, str]) -> dict[int, bytes] | None:
        """None unless each item that was asked for has a value that can be sent (10.7.2.1)."""
        configured = {item.nid_data: item for item in self.dialogue(nid_stm).items}
        values = {}
        for field in map(_field, self.evc.stm.data_requests()[nid_stm]):
            value = given.get(field.nid_data, "")
            # A dedicated keyboard takes the place of what is configured.
            item = _Item() if field.choices else configured.get(field.nid_data, _Item())
            if not self.allows(field, item, value):
                return None
            values[field.nid_data] = self.as_sent(item, value).encode()
        return values

    def allows(self, field: pb.NtcData.Field, item: pb.NtcDialogue.Item, value: str) -> bool:
        if not 0 < len(value) <= _LONGEST_VALUE or max(value) > _LAST_CHARACTER:
            return False
        if item.keyboard in _TYPED:
            return bool(re.fullmatch(_TYPED[item.keyboard], value)) and self.in_range(item, float(value))
        return not field.choices or value in field.choices

    def in_range(self, item: pb.NtcDialogue.Item, number: float) -> bool:
        return not (
            (item.HasField("minimum") and number < item.minimum)
            or (item.HasField("maximum") and number > item.maximum)
        )

    def as_sent(self, item: pb.NtcDialogue.Item, value: str) -> str:
        stripped = item.keyboard in _TYPED and not item.keep_leading_zeros
        return re.sub(r"^0+(?=[0-9])", "", value) if stripped else value

    def validate(self, *, accepted: bool) -> None:
        self.validating = False
        if accepted and self.selected is not None:
            if values := self.coded(self.selected, self.entered):
                self.evc.stm.give_national_data(self.clock.now, self.selected, values)
            self.entered = {}
