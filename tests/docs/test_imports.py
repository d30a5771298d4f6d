"""The shape of the source: no circles, and the released names of modules."""

from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path
from tomllib import loads

import grimp
import pytest

from etcs_orchestrator._moved import MOVED

PROJECT = loads((Path(__file__).parents[2] / "pyproject.toml").read_text())


def test_no_file_imports_another_in_a_circle_even_for_types():
    graph = grimp.build_graph(*PROJECT["tool"]["importlinter"]["root_packages"], cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) - {module} for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(graph.modules)


@pytest.mark.parametrize("released", MOVED)
def test_a_module_that_has_moved_still_answers_to_its_released_name(released):
    assert import_module(released) is import_module(MOVED[released])
