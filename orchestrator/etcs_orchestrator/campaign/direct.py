"""One run on nodes in this process, with no bench and no batching."""

from contextlib import closing
from functools import cache

from etcs_node import NodeType
from etcs_orchestrator.bench import reference
from etcs_orchestrator.engine.run import Run, RunSettings
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.scenario.catalogue import Variant
from etcs_orchestrator.scenario.plan import plan

node_type = cache(reference.node_type)


def execute(variant: Variant, device: NodeType, settings: RunSettings | None = None) -> RunResult:
    """`device` is under test; reference nodes play the other parts."""
    with closing(Run(plan(variant), settings or RunSettings())) as run:
        return carry_out(run, device)


def carry_out(run: Run, device: NodeType) -> RunResult:
    for name, need in run.needs.items():
        run.hold(name, (device if need.under_test else node_type(need.kind)).open)
    run.advance()
    return run.result
