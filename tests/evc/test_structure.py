"""The rules of the EVC's layers that neither import-linter nor mypy can check, and its public names."""

import ast
from dataclasses import fields, replace
from importlib import import_module
from pathlib import Path

import pytest

import etcs_evc
from etcs_evc import Parts
from etcs_evc.aliases import ALIASES
from etcs_evc.base.component import Component
from tests.evc.rig import Rig, level_order

PACKAGE = Path(etcs_evc.__file__).parent
SOURCES = [path for path in sorted(PACKAGE.rglob("*.py")) if path.parent.name != "stm"]
PARTS = [each.name for each in fields(Parts) if isinstance(each.default, type)]
SHARED = {"evc", "clock"}
MUTATORS = {"append", "extend", "insert", "remove", "pop", "clear", "add", "discard", "update", "sort"}


def path_of(node, aliases):
    """The names in `a.b[0].c`, with a local alias for `a` resolved."""
    if isinstance(node, ast.Subscript):
        return path_of(node.value, aliases)
    if isinstance(node, ast.Attribute):
        return [*path_of(node.value, aliases), node.attr]
    return aliases.get(node.id, [node.id]) if isinstance(node, ast.Name) else ["?"]


def local_aliases(function):
    aliases = {}
    for node in ast.walk(function):
        if isinstance(node, ast.Assign | ast.NamedExpr):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            unpacked = isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple)
            pairs = zip(target.elts, node.value.elts, strict=True) if unpacked else [(target, node.value)]
            aliases |= {
                name.id: path_of(value, aliases) for name, value in pairs if isinstance(name, ast.Name)
            }
    return aliases


def trespasses(source, *, kernel=False):
    """The lines that assign to an attribute of another part, or change one of its collections."""
    lines = set()
    for function in ast.walk(ast.parse(source)):
        if not isinstance(function, ast.FunctionDef):
            continue
        aliases = local_aliases(function) | ({"self": ["evc"]} if kernel else {})
        for node in ast.walk(function):
            if isinstance(node, ast.Attribute | ast.Subscript) and not isinstance(node.ctx, ast.Load):
                owner = path_of(node.value, aliases)
                foreign = not SHARED.isdisjoint(owner) and not (kernel and owner == ["evc"])
            elif isinstance(node, ast.Attribute) and node.attr in MUTATORS:
                foreign = "evc" in (owner := path_of(node.value, aliases))[:-2] and owner[-2] in PARTS
            else:
                continue
            if foreign:
                lines.add(node.lineno)
    return sorted(lines)


def test_no_part_changes_the_attributes_of_another():
    found = {path.name: trespasses(path.read_text(), kernel=path.name == "kernel.py") for path in SOURCES}
    assert {name: lines for name, lines in found.items() if lines} == {}


@pytest.mark.parametrize(
    "body",
    [
        "self.evc.mode = 'FS'",
        "self.evc.track.tsrs += []",
        "evc = self.evc; self.x, evc.data.rbc = 1, None",
        "a, track = 1, self.evc.track; track.tsrs[0] = a",
        "self.evc.authority.stops.clear()",
        "self.clock.due = 0",
    ],
)
def test_a_trespass_is_found(body):
    assert trespasses(f"def method(self): {body}") == [1]


def test_no_module_gets_round_the_type_checker():
    dodges = ("TYPE_CHECKING", "type: ignore", "cast(", "getattr(self.evc", "getattr(evc", "[Any]")
    assert [(path.name, d) for path in SOURCES for d in dodges if d in path.read_text()] == []


def test_a_part_sees_only_parts_that_are_built_before_it():
    evc = Rig().evc
    built = [name for name in vars(evc) if name in PARTS]
    assert sorted(built) == sorted(PARTS)
    for number, name in enumerate(built):
        if isinstance(part := getattr(evc, name), Component):
            (view,) = type(part).__orig_bases__[0].__args__
            seen = {member for each in view.__mro__ for member in vars(each).get("__annotations__", ())}
            assert seen & set(PARTS) <= set(built[:number]), name


def test_the_flat_module_names_still_import():
    assert all(import_module(f"etcs_evc.{name}") for name in ALIASES)
    assert import_module("etcs_evc.levels").Levels is Parts().levels
    assert import_module("etcs_evc.values").National is Parts().national
    assert import_module("etcs_evc.supervision").Movement is Parts().movement


def test_the_variant_of_the_manual_opens_the_window_by_the_estimated_front_end():
    manual = (Path(__file__).parents[2] / "docs/evc.md").read_text()
    example = {}
    exec(manual.split("```python")[1].split("```")[0], example)
    asked = []
    for parts in (Parts(), replace(Parts(), levels=example["LateWindow"])):
        rig = Rig(parts).start("L1")
        at = rig.group(level_order("L0", 200, 100))
        rig.run_to(at + 90)  # The front end is 7 m short of the window, and Q_NVLOCACC is 12 m.
        asked.append(rig.display.awaiting_ack)
    assert asked == ["LE07", ""]


def test_parts_and_fixed_values_take_their_arguments_in_the_released_order():
    usual = Parts()
    fixed = type(usual.fixed)(*range(20))
    assert (fixed.kept_behind_mm, fixed.warning, fixed.buffered_sets, fixed.connect_retry_ms) == (
        9,
        10,
        13,
        19,
    )
    given = Parts(fixed, usual.national_defaults, usual.transitions, {}, usual.functions, levels=Component)
    assert (given.fixed, given.conditions, given.functions) == (fixed, {}, usual.functions)
    assert given.levels is Component
    assert (Parts(*range(57)).level_exceptions, Parts(*range(57)).versions) == (16, 56)


def test_a_subclass_of_the_kernel_sees_every_settling(monkeypatch):
    calls = []

    class Counted(Parts().settlement):
        def settle(self):
            calls.append("part")
            super().settle()

    class Kernel(etcs_evc.Evc):
        def settle(self):
            calls.append("kernel")
            super().settle()

    monkeypatch.setattr("tests.evc.rig.Evc", Kernel)
    rig = Rig(Parts(settlement=Counted))
    rig.start("L1").group(level_order("L0"))
    assert calls and calls == ["kernel", "part"] * (len(calls) // 2)
    assert (rig.evc.loops.marker, rig.evc.reports.integrity_confirmed) == (None, False)
