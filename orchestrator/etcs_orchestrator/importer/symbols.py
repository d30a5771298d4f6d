"""Which DMI symbols a phrase means, and whether the identifiers in its comments agree."""

from typing import NamedTuple

from etcs_orchestrator.importer import values, vocabulary
from etcs_orchestrator.importer.draft import Draft
from etcs_orchestrator.importer.matching import Said
from etcs_orchestrator.importer.rows import State
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.names import ACK_REQUEST, ANNOUNCEMENT, LEVEL_SYMBOL, LEVELS, MODE_SYMBOL

_FAMILIES = {
    "level": LEVEL_SYMBOL,
    "announce": ANNOUNCEMENT,
    "ack": ACK_REQUEST,
    "mode": MODE_SYMBOL,
    "brake": {"brake": "ST01"},
}
_DEPENDING = ("ST03", "ST05", "ST06")  # Whether a run starts with one of these depends on the run.
# A train that acts by itself shows these before the area too (ERA_ERTMS_015560 13.5).
_ALSO_ANNOUNCING = tuple(f"TC{number:02}" for number in (6, 13, 15, 17, 19, *range(23, 34, 2)))


class Symbols(NamedTuple):
    """One symbol, or a choice within a family, such as the announcements of levels 2 and 3."""

    family: str
    names: list[str]

    @property
    def ids(self) -> list[str]:
        if self.family == "other":
            return self.names[0].split(" or ")
        return [_FAMILIES[self.family][name] for name in self.names]

    @property
    def level_request(self) -> bool:
        return self.family == "ack" and self.names[0] in LEVELS

    def in_a_run(self, draft: Draft) -> str:
        """The one that is meant in each run, by its identifier or as `announce $to`."""
        if self.family == "other":
            return self.names[0]
        first, second = (draft.level, draft.order) if self.family == "level" else (draft.order, draft.level)
        name = draft.choose(self.names, first, second, draft.profile_mode, draft.mode)
        return f"{self.family} {name}" if name.startswith("$") else self.ids[0]


def of_family(family: str, names: list[str]) -> Symbols:
    if missing := [name for name in names if name not in _FAMILIES[family]]:
        raise NotUnderstood(f"there is no such symbol for {spoken(missing)}")
    return Symbols(family, names)


def named(said: Said) -> Symbols:
    if said.part("brake"):
        return Symbols("brake", ["brake"])
    if said.part("symbol"):
        return by_id(vocabulary.SYMBOLS[said.part("symbol")])
    plain = "mode" if values.modes(said) else "announce" if said.part("announce") else "level"
    return of_family("ack" if said.part("ack") else plain, values.modes(said) or values.levels(said))


def by_id(identifier: str) -> Symbols:
    return identified([identifier]) or Symbols("other", [identifier])


def narrowed(draft: Draft, meant: Symbols, comments: list[Said], verb: str) -> Symbols:
    """Where a name leaves the colour to the device, an identifier beside it may choose one."""
    for comment in comments:
        given = values.symbol_ids(comment)
        if meant.family == "other" and len(given) == 1 and given[0] in meant.ids:
            meant = by_id(given[0])
        compare_comment(draft, comment, meant.ids, verb)
    return meant


def beside(said: Said) -> list[Said]:
    """The identifiers that a statement itself gives beside a name."""
    return [Said("ids", {"ids": said.part("ids")}, said.line)] if said.part("ids") else []


def as_state(draft: Draft, meant: Symbols) -> State:
    name = meant.in_a_run(draft)
    if name == "DR02":  # The protocol shows this question by its button.
        return State({"dmi": {"enabled": "track_ahead_free"}}, {"dmi": {"disabled": "track_ahead_free"}})
    usual: bool | None = None if name[:2] in ("DR", "LS") or name in _DEPENDING else False
    if meant.family in ("level", "mode"):
        usual = was_so(draft, meant.family, meant.names)
    elif meant.family == "brake":
        usual = draft.tripped
    return State({"dmi": {"shown": name}}, {"dmi": {"hidden": name}}, usual, loose=name in _ALSO_ANNOUNCING)


def was_so(draft: Draft, what: str, names: list[str]) -> bool | None:
    """Whether the train was in that level or mode when the last input came; None if it was in some runs."""
    before = set(draft.values(draft.before.get(what)))
    return False if before.isdisjoint(names) else True if before == set(names) else None


def identified(ids: list[str]) -> Symbols | None:
    """None unless all are of one family."""
    for family, table in _FAMILIES.items():
        names = {identifier: name for name, identifier in table.items()}
        if ids and all(identifier in names for identifier in ids):
            return Symbols(family, [names[identifier] for identifier in ids])
    return None


def which_ntc(draft: Draft, meant: Symbols) -> dict[str, str]:
    """The NTC that an announcement or a request stands for. From NTC X the lab orders NTC Y."""
    origins = draft.values(draft.start.get("entered_from", "$level"))
    by_the_lab = "entered_from" in draft.start or ("level_order" in draft.start and not draft.level_until)
    if meant.family not in ("announce", "ack") or meant.names != ["LNTC"] or not by_the_lab:
        return {}
    return (
        {"announced_ntc": "X"}
        if "LNTC" not in origins
        else {"announced_ntc": "Y"}
        if len(origins) == 1
        else {}
    )


def compare_comment(draft: Draft, comment: Said, ids: list[str], verb: str) -> None:
    given = values.symbol_ids(comment)
    if set(given) != set(ids):
        draft.warn(comment.line, f"the comment has {spoken(given)} for {spoken(ids)}; read as {spoken(ids)}")
    if comment.part("verb") not in ("", verb.replace(" ", "")):
        draft.warn(comment.line, f"the comment differs from its event, which says '{verb}'; read as that")
