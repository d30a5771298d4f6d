"""In what two results did not test the same thing. Each difference is a sentence that names both sides."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from etcs_orchestrator.results import NOT_REACHED, CampaignResult, NodeInfo
from etcs_orchestrator.results.tested import setting


class Difference(NamedTuple):
    what: str
    first: object
    second: object

    def told(self, first: str, second: str) -> str:
        """`first` and `second` say where each value was found."""
        return f"the {self.what} differs: {setting(self.first)} {first}, {setting(self.second)} {second}"


def _by_key(what: str, first: Mapping[str, object], second: Mapping[str, object]) -> Iterator[Difference]:
    for key in {**first, **second}:
        one, other = first.get(key), second.get(key)
        if isinstance(one, dict) and isinstance(other, dict):
            yield from _by_key(what, one, other)
        elif isinstance(one, list) and isinstance(other, list):
            if set(map(str, one)) != set(map(str, other)):
                yield Difference(what.format(key), one, other)
        elif one != other:
            yield Difference(what.format(key), one, other)


def _roles(result: CampaignResult) -> dict[str, list[NodeInfo]]:
    roles: dict[str, list[NodeInfo]] = {}
    for node in result.nodes:
        role = f"{node.kind} {'under test' if node.under_test else 'node'}"
        roles.setdefault(role, []).append(node)
    return roles


def _same_nodes(first: list[NodeInfo], second: list[NodeInfo]) -> bool:
    """A device may move to another address. One that the lab started is not it, whatever its name."""
    if first[0].under_test and bool(first[0].address) != bool(second[0].address):
        return False
    one, other = ({(n.name, n.version) for n in nodes if n.name != NOT_REACHED} for nodes in (first, second))
    return not one or not other or one == other


def _described(nodes: list[NodeInfo]) -> str:
    return " and ".join(f"'{node.product}' ({node.place})" for node in nodes)


def _in_nodes(first: CampaignResult, second: CampaignResult) -> Iterator[Difference]:
    """A result lists only the nodes that its runs needed."""
    if first.fault != second.fault:
        yield Difference("fault", first.fault, second.fault)
    others = _roles(second)
    for role, nodes in _roles(first).items():
        if role in others and not _same_nodes(nodes, others[role]):
            yield Difference(role, _described(nodes), _described(others[role]))


def _in_settings(first: CampaignResult, second: CampaignResult) -> Iterator[Difference]:
    """Compares what both have recorded of the profile, the bench and the standards."""
    if first.device != second.device:
        yield Difference("device profile", first.device, second.device)
    if first.profile and second.profile:
        one, other = ({**result.profile, "name": None} for result in (first, second) if result.profile)
        yield from _by_key("device profile's {}", one, other)
    if first.bench and second.bench:
        yield from _by_key("bench setting {}", first.bench.model_dump(), second.bench.model_dump())
    if first.standards and second.standards:
        yield from _by_key("version of {}", first.standards, second.standards)


def _in_scenarios(first: CampaignResult, second: CampaignResult) -> Iterator[Difference]:
    others = second.texts()
    for case, one in first.texts().items():
        if (other := others.get(case, one)) != one:
            both = (f"{each.sha256} ({each.origin})" for each in (one, other))
            yield Difference(f"text of scenario {case}", *both)


def differences(first: CampaignResult, second: CampaignResult) -> list[Difference]:
    return [*_in_nodes(first, second), *_in_settings(first, second), *_in_scenarios(first, second)]
