"""Works out what each balise and loop of a line holds, and where it lies.

Positions here count from where the front end stands at power-on, the way of the line.
"""

from dataclasses import dataclass, replace
from itertools import accumulate

from etcs_orchestrator.scenario import messages
from etcs_orchestrator.scenario.expressions import ORIGIN
from etcs_orchestrator.scenario.filling import Setting
from etcs_orchestrator.scenario.line import Line, LineGroup, LineLoop, position_text
from etcs_wire import Record, WireError, decode

_FIRST_NID_BG = 10_000  # Clear of the groups that steps and the set-up lay.
_BOTH_WAYS = 2


@dataclass
class Site:
    """A group or a loop."""

    at_mm: int
    data: dict[int, bytes]  # By position.
    records: list[Record]  # With only the packets that hold the way of the line.
    setting: Setting
    nid_lrbg: int | None = None  # Of a group that has a direction.


def decoded(kind: str, data: bytes, version: float = 2) -> Record:
    """Empty if the bytes do not decode."""
    try:
        return decode(kind, data, system_version=version)
    except WireError:
        return {}


def valid_part(record: Record, setting: Setting) -> Record:
    ways = (setting.q_dir, _BOTH_WAYS)
    return record | {"packets": [one for one in record.get("packets", ()) if one.get("Q_DIR", 2) in ways]}


class Survey:
    """Takes the equipment in the order of the line, so that a piece can name the places of earlier ones."""

    def __init__(self, line: Line, ntc: dict[str, int]) -> None:
        self._start_mm = line.start
        self._setting = Setting(ntc, places={ORIGIN: -line.start})
        self._taken: set[int] = set()
        self._count = 0

    @property
    def places(self) -> dict[str, int]:
        return self._setting.places

    def _setting_at(self, position: int, nominal: bool = True) -> Setting:
        at_mm = position - self._start_mm
        return replace(
            self._setting, front_mm=at_mm, reference_mm=at_mm, nominal=nominal, places=dict(self.places)
        )

    def _site(self, at_mm: int, data: dict[int, bytes], records: list[Record], setting: Setting) -> Site:
        records = [valid_part(record, setting) for record in records if record]
        for record in records:
            self.places.update(messages.places_in(record, setting))
        return Site(at_mm, data, records, setting)

    def group(self, group: LineGroup) -> Site:
        self._count += 1
        setting = self._setting_at(group.at, group.orientation == "nominal")
        made = messages.telegrams(group, _FIRST_NID_BG + self._count, setting)
        records = [(one[0] or decoded("balise", one[1])) if one else {} for one in made]
        numbers = _numbers(
            records, messages.balise_numbers(group) if group.telegrams else [*range(len(made))]
        )
        gaps = group.spacing * (len(made) - 1) if len(group.spacing) == 1 else group.spacing
        offsets = [0, *accumulate(gap if setting.nominal else -gap for gap in gaps)]
        first_mm = setting.reference_mm - offsets[numbers.index(min(numbers))]
        data = {first_mm + offset: one[1] for offset, one in zip(offsets, made, strict=True) if one}
        if not data:
            raise ValueError("every balise of this group is missing; leave the group out")
        if twice := self._taken & data.keys():
            raise ValueError(f"two balises lie at {position_text(min(twice) + self._start_mm)}")
        self._taken |= data.keys()
        # Linking may give a single balise a direction, which is then its `orientation`.
        setting.q_dir = int((numbers[0] <= numbers[-1]) == setting.nominal)
        site = self._site(setting.reference_mm, data, records, setting)
        site.nid_lrbg = next((one["NID_C"] << 14 | one["NID_BG"] for one in site.records), None)
        return site

    def loop(self, loop: LineLoop) -> Site:
        setting = self._setting_at(loop.to if loop.reference is None else loop.reference)
        setting.places["link"] = setting.reference_mm
        record, data = messages.loop_message(loop, setting)
        from_mm = loop.from_ - self._start_mm
        return self._site(from_mm, {from_mm: data}, [record or decoded("loop", data)], setting)


def _numbers(records: list[Record], given: list[int]) -> list[int]:
    """N_PIG of each balise. One that cannot be read keeps the order of those that can."""
    known = [(index, record["N_PIG"]) for index, record in enumerate(records) if record]
    if not known:
        return given
    (first, number), way = known[0], -1 if known[0][1] > known[-1][1] else 1
    if len(known) == 1 and number != first:
        way = -1
    return [record.get("N_PIG", number + way * (index - first)) for index, record in enumerate(records)]
