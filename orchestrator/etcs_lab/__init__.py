"""Runs ERTMS/ETCS test cases from Python, and reads their results. See docs/python.md.

>>> import etcs_lab
>>> [run.verdict for run in etcs_lab.run("5100400.7", in_process=True).runs]
['pass', 'pass']
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from etcs_lab.api import compare, list_runs, read_result, run, summary
    from etcs_orchestrator.results import Breach, CampaignResult, Failure, RunResult, StepResult
    from etcs_orchestrator.results.comparison import Comparison
    from etcs_orchestrator.text.errors import InputError

__all__ = [
    "Breach",
    "CampaignResult",
    "Comparison",
    "Failure",
    "InputError",
    "RunResult",
    "StepResult",
    "compare",
    "list_runs",
    "read_result",
    "run",
    "summary",
]

# Every start of pytest imports this package for its plugin, so the lab is loaded only on first use.
if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from etcs_lab import api
        from etcs_orchestrator import results

        return getattr(api if hasattr(api, name) else results, name)

    def __dir__():
        return __all__
