"""A call that fitted a public name of a release still fits, unless docs/upgrading.md lists the name."""

import json
import re
from fnmatch import fnmatchcase
from pathlib import Path

import pytest

from tests.checkout import ROOT
from tests.released.history.surface import describe

_BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
_BY_NAME = ("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")


def misfit(old, new):
    """Why a call that fitted the old parameters may not fit the new ones."""
    if new is None:
        return "is gone"

    def of(parameters, *kinds):
        return [name for name, kind, _ in parameters if kind in kinds]

    def required(parameters):
        return {name for name, kind, needed in parameters if needed and not kind.startswith("VAR_")}

    before, now = of(old, *_BY_POSITION), of(new, *_BY_POSITION)
    if now[: len(before)] != before[: len(now) if of(new, "VAR_POSITIONAL") else None]:
        return f"took {before} by position, and takes {now}"
    if not of(new, "VAR_KEYWORD") and (lost := set(of(old, *_BY_NAME)) - set(of(new, *_BY_NAME))):
        return f"no longer takes {sorted(lost)}"
    if demanded := required(new) - required(old):
        return f"now demands {sorted(demanded)}"
    return None


def _listed():
    """The first column of the tables under "Python programs"."""
    section = (ROOT / "docs/upgrading.md").read_text(encoding="utf-8").split("\n## Python programs\n")[1]
    return re.findall(r"`([\w.*]+)`", "".join(re.findall(r"(?m)^\|[^|]*", section)))


def test_public_names(release):
    listed = _listed()
    done = release.python(Path(__file__).with_name("surface.py"), release.root)
    assert done.returncode == 0, done.stderr
    surface = json.loads(done.stdout)
    assert surface["etcs_wire:decode"] and len(surface) > 1000
    broken = []
    for name, old in surface.items():
        dotted = name.replace(":", ".")
        excused = any(fnmatchcase(dotted, one) or dotted.endswith(f".{one}") for one in listed)
        if old is not None and not excused and (why := misfit(old, describe(name))):
            broken.append(f"{name} {why}")
    assert not broken, "\n".join(["Restore these, or list them in docs/upgrading.md:", *sorted(broken)])


def _a(a, b=0, *, c=0): ...
def _more(a, b=0, d=0, *, c=0, e=0): ...
def _anything(*given, **named): ...
def _swapped(b, a=0, *, c=0): ...
def _fewer(a, b=0): ...
def _stricter(a, b, *, c=0): ...


@pytest.mark.parametrize(
    ("name", "fits"),
    [
        ("_more", True),
        ("_anything", True),
        ("_swapped", False),
        ("_fewer", False),
        ("_stricter", False),
        ("_gone", False),
    ],
)
def test_a_misfit_is_found(name, fits):
    assert (misfit(describe(f"{__name__}:_a"), describe(f"{__name__}:{name}")) is None) == fits
