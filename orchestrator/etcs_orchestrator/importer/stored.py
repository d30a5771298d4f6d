"""The data that an on-board stores (SUBSET-026 4.10.1.3), as starting and end conditions."""

from typing import NamedTuple

from etcs_orchestrator.importer import values
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.draft import Data, Draft, one_or_all
from etcs_orchestrator.importer.grammar import SPEED
from etcs_orchestrator.importer.matching import Names, Phrases
from etcs_orchestrator.importer.tables import StateRow
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.names import MODES, MODES_WITH_AUTHORITY, RADIO_LEVELS, STM_STATES
from etcs_wire.codes import DEFAULT_NATIONAL_VALUES


class Item(NamedTuple):
    given_in: tuple[str, ...] = ()  # The modes in which the set-up leaves it stored.
    packet: int | None = None  # What brings it otherwise.
    taken_in: tuple[str, ...] = (
        MODES_WITH_AUTHORITY  # Where 4.8.4 accepts that packet, and it is in use at once.
    )
    by_radio: bool | None = None  # None if that goes by the level (4.8.3).


_AUTHORITY = Item(MODES_WITH_AUTHORITY)
_POWERED = Item(MODES)
_MISSION = Item(tuple(mode for mode in MODES if mode not in ("NL", "SL", "SH", "PS")))
_IN_SR_TOO = (*MODES_WITH_AUTHORITY, "SR")
# Kinds of track condition that have rows of their own in SUBSET-026 4.8.4, so documents name them apart.
_KEPT_APART = ", ".join(["sound horn", *(f"{kind} stopping areas" for kind in ("non", "tunnel"))])
_METAL = "big metal masses"
_ITEMS = {
    "movement authority|ma": _AUTHORITY,
    "gradient (?:profile)?": _AUTHORITY,
    "(?:international)? (?:ssp|static speed profile)": _AUTHORITY,
    "track description|signalling related speed restriction": _AUTHORITY,
    "national values|(?:ertms/etcs)? level status|operated system version|language"
    " (?:used to display information to the driver)?": _POWERED,
    "train data|train position|position|lrbg|driver id|train running number": _MISSION,
    "linking (?:information)?": Item(packet=5),
    "axle load speed profile": Item(packet=51),
    "permitted braking distance (?:information)?": Item(packet=52),
    "temporary speed restrictions?|tsrs?": Item(packet=65, taken_in=_IN_SR_TOO, by_radio=False),
    "inhibition of revocable tsrs from balises (?:in l2/3)?": Item(packet=64, by_radio=True),
    "default gradient for tsr": Item(packet=141, taken_in=_IN_SR_TOO),
    "route suitability (?:data)?": Item(packet=70),
    r"adhesion factor (?:\(from trackside\))?": Item(packet=71, taken_in=_IN_SR_TOO),
    "plain text (?:information|message)?|text message": Item(packet=72, taken_in=_IN_SR_TOO, by_radio=False),
    "fixed text (?:information|message)?": Item(packet=76, taken_in=_IN_SR_TOO, by_radio=False),
    "geographical position": Item(packet=79, taken_in=_IN_SR_TOO, by_radio=False),
    f"track conditions? (?:(?:excluding)? {_KEPT_APART} (?:and {_METAL})?)?": Item(packet=68),
    f"(?:track condition)? {_METAL}": Item(packet=67, by_radio=False),
    "level crossing (?:information)?": Item(packet=88),
    "rbc transition order": Item(packet=131, by_radio=True),
    "ma request parameters": Item(packet=57, taken_in=_IN_SR_TOO, by_radio=True),
    "position report parameters": Item(packet=58, taken_in=_IN_SR_TOO, by_radio=True),
    "reversing area (?:information)?": Item(("RV",), 138),
    "reversing supervision (?:information)?": Item(("RV",), 139),
    "virtual balise covers?": Item(packet=6, taken_in=_IN_SR_TOO, by_radio=False),
    "mode profile": Item(("OS", "LS")),
    "rbc id (?:/ phone number)?|rbc contact information|radio network id|rbc/riu system version": Item(
        MODES, by_radio=True
    ),
    "not yet applicable national values|stm max speed|stm system speed (?:/ distance)?|stop shunting on"
    " desk opening"
    "|list of balises (?:for sh area|in sr authority (?:[+] sr mode speed limit and distance)?)|radio"
    " infill area (?:information)?|eolm"
    " (?:information)?"
    "|(?:un)?conditional emergency stops?|emergency stop|track ahead free request|generic ls function marker"
    r"|lssma display toggle on order|table of priority of trackside supported levels|adhesion factor"
    r" \(from driver\)": Item(),
}
ITEMS = Names((item, names) for names, item in _ITEMS.items())
_STATUS = Names(
    {
        True: "stored (?:on board)?|valid|available|known|accepted|present|received",
        False: "not (?:stored|available|present|received)(?:on board)?|deleted|rejected|revoked|none|no",
        None: "invalid|unknown|unchanged|to be revalidated|reset",
    }
)
_OTHERS = Phrases(
    speed=f"(?:train speed | speed | v_train) \\| (?:{SPEED} | 0 | (?:at)? standstill)",
    override=r"override (?:eoa | function | procedure)? \| (?:active | (?P<off> not active | inactive))",
    stm=rf"stm (?:state)? \| (?P<state> {'|'.join(STM_STATES).lower()})",
    defaults=r"national values \| default (?:values)?",
)
_OVERRIDE_IN = ("SR", "SH", "UN", "SN")  # In the others it changes the mode (5.8.3.1).


def _other(row: StateRow) -> tuple[str, Data] | None:
    said = _OTHERS.match(Line(0, f"{row.name.whole.text}|{row.value.whole.text}"))
    if said is None or not row.description.blank:
        return None
    if said.kind == "speed":
        return "speed", {"kmh": int(said.part("speed") or 0)}
    if said.kind == "override":
        return "override", {"dmi": {"hidden" if said.off else "shown": "MO03"}}
    if said.kind == "stm":
        return "stm", {"stm_state": said.part("state").upper()}
    return "defaults", {"not_observable": "the default national values in use"}


def _national_values(row: StateRow) -> Data:
    name = row.name.key.upper()
    if name in DEFAULT_NATIONAL_VALUES and row.description.blank:
        return {name: values.value(name, row.value.whole)}
    cells = [
        cell for cell in (row.value, row.description) if not (cell.blank or _STATUS.all(cell.key) == [True])
    ]
    if row.name.key in ("nationalvalues", "nationalvalue") and len(cells) == 1 and "=" in cells[0].key:
        return values.variables(cells[0].whole)
    return {}


def _item(row: StateRow) -> tuple[Item, bool | None, Data]:
    items, status = ITEMS.all(row.name.key), _STATUS.all(row.value.key)
    if not items or not status:
        raise NotUnderstood("an unknown state")
    return items[0], status[0], {"not_observable": f"{row.name.whole.text}: {row.value.whole.text.lower()}"}


def _describe(draft: Draft, row: StateRow, item: Item) -> Data:
    """The values of its packet that a row gives. Anything else in the description is a comment."""
    if item.packet and "=" in row.description.key:
        text = row.description.whole
        return values.variables(Line(text.number, text.text.removeprefix("(").removesuffix(")")))
    if not row.description.blank:
        draft.keep(row.description.whole, "an unknown comment", comment=True)
    return {}


def _send(draft: Draft, item: Item, given: Data) -> None:
    levels, modes = draft.values("$level"), draft.values("$mode")
    radio = [level for level in levels if level in RADIO_LEVELS and item.by_radio is not False]
    usable = set(modes) <= set(item.taken_in) and (radio == levels or not item.by_radio)
    if item.packet is None or not usable or draft.start.keys() & {"entered_from", "level_order"}:
        raise NotUnderstood(f"the lab cannot store this before a start in {spoken(modes)}; give it a step")
    packet = {"packet": item.packet, **given}
    draft.sent.add(0, packet)
    ways: list[tuple[list[str], list[Data]]] = [
        (radio, [{"radio": {"message": 24, "packets": [packet]}}]),
        (
            [level for level in levels if level not in radio],
            [{"balise": {"packets": [packet]}}, {"drive": "stop"}],
        ),
    ]
    for chosen, actions in ways:
        guard = {} if chosen == levels else {"when": {"level": one_or_all(chosen)}}
        draft.set_up += [action | guard for action in actions if chosen]
    draft.unforeseen = True


def at_start(draft: Draft, row: StateRow) -> list[Data]:
    """Brings the state about, and returns its checks."""
    modes = draft.values("$mode")
    if national := _national_values(row):
        draft.start.setdefault("national_values", {}).update(national)
        return []
    if other := _other(row):
        kind, check = other
        if kind == "speed":
            draft.start_at(check["kmh"])
            return []
        if kind == "stm":
            draft.start["stm"] = check["stm_state"]
            return []
        if check == {"dmi": {"shown": "MO03"}}:
            if not set(modes) <= set(_OVERRIDE_IN):
                raise NotUnderstood(f"override cannot be active in {spoken(modes)}")
            draft.set_up.append({"press": "override"})
        return [check]
    item, stored, unseen = _item(row)
    given = _describe(draft, row, item)
    has = [mode for mode in modes if mode in item.given_in]
    if item.by_radio and not item.packet and not set(draft.values("$level")) <= set(RADIO_LEVELS):
        has = []
    if stored is None or (not stored and given) or (not stored and has):
        if modes != ["NP"]:
            raise NotUnderstood(f"the lab has no way to this state in {spoken(has or modes)}")
    elif stored and (has != modes or given):
        _send(draft, item, given)
    # These modes cannot be had without it (4.4.9.1.1, 4.4.12, 4.4.19).
    return [
        {"mode": list(MODES_WITH_AUTHORITY), "note": f"{unseen['not_observable']}."}
        if stored and item == _AUTHORITY
        else unseen
    ]


def at_end(draft: Draft, row: StateRow) -> list[Data]:
    if national := _national_values(row):
        unseen = {"not_observable": f"the national values {', '.join(national)}"}
    elif other := _other(row):
        kind, check = other
        if kind != "speed":
            return [check]
        if check["kmh"]:
            raise NotUnderstood("only standstill is checked at the end")
        return [{"speed": {"speed_kmh": 0}}]
    else:
        item, stored, unseen = _item(row)
        if given := _describe(draft, row, item):
            unseen["not_observable"] += f" ({', '.join(f'{name}={one}' for name, one in given.items())})"
        if item == _AUTHORITY and stored and set(draft.values(draft.mode)) <= set(MODES_WITH_AUTHORITY):
            return [{"mode": list(MODES_WITH_AUTHORITY), "note": f"{unseen['not_observable']}."}]
    draft.warn(
        row.name.whole, "no interface shows this state; read as not observable, which the result counts"
    )
    return [unseen]
