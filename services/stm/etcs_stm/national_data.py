"""The data that the invented national system needs of the driver (SUBSET-035 10.7.4, 10.8.1.3)."""

from dataclasses import dataclass, field
from typing import NamedTuple

from etcs_wire import Record


class Item(NamedTuple):
    caption: str
    default: str
    allowed: range
    has_keys: bool


#: By NID_DATA.
ITEMS = {
    1: Item("Train class", "1", range(1, 4), has_keys=True),
    2: Item("Braked weight (t)", "400", range(20, 5001), has_keys=False),
}


def _shown(nid_data: int, value: str) -> Record:
    caption = ITEMS[nid_data].caption
    return {"NID_DATA": nid_data, "X_CAPTION": list(caption.encode()), "X_VALUE": list(value.encode())}


@dataclass(slots=True)
class NationalData:
    #: By NID_DATA, the values that have passed the checks.
    values: dict[int, str] = field(default_factory=dict)
    #: The items that this entry has yet to bring.
    wanted: list[int] = field(default_factory=list)

    def begin(self) -> None:
        self.wanted = list(ITEMS)

    def take(self, packet: Record) -> None:
        """STM-180. What fails the check is asked for again (10.7.4.8)."""
        for given in packet["items"]:
            nid_data, value = given["NID_DATA"], bytes(given["X_VALUE"])
            if nid_data in self.wanted and value.isdigit() and int(value) in ITEMS[nid_data].allowed:
                self.values[nid_data] = str(int(value))
                self.wanted.remove(nid_data)

    def request(self) -> Record:
        """STM-179, for one item at a time. Without any, it ends the entry."""
        items = []
        for nid_data in self.wanted[:1]:
            item = ITEMS[nid_data]
            keys = [{"X_VALUE": list(str(key).encode())} for key in item.allowed] if item.has_keys else []
            items.append(_shown(nid_data, self.values.get(nid_data, item.default)) | {"keys": keys})
        return {"NID_PACKET": 179, "Q_FOLLOWING": 0, "items": items}

    def view(self, *, needed: bool) -> Record:
        """STM-183. An item that the driver has not given is shown without a value."""
        items = [_shown(nid_data, self.values.get(nid_data, "")) for nid_data in ITEMS] if needed else []
        return {"NID_PACKET": 183, "Q_FOLLOWING": 0, "items": items}
