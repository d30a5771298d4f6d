"""Puts the page together: the overview as HTML, and each run as a block that is inflated when opened."""

import base64
import gzip
import hashlib
import re
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
import orjson
from markupsafe import Markup

from etcs_orchestrator.console import STATIC_DIR
from etcs_orchestrator.report import overview
from etcs_orchestrator.report.evidence import evidence, without
from etcs_orchestrator.report.layouts import Layouts
from etcs_orchestrator.results import CampaignResult, RunResult, tested
from etcs_orchestrator.results.causes import offences
from etcs_orchestrator.text.symbols import SYMBOL_NAMES
from etcs_orchestrator.text.words import counted

_HERE = Path(__file__).parent
_SHARED, _ASSETS = STATIC_DIR / "shared", _HERE / "assets"
_STYLES = (_SHARED / "base.css", _ASSETS / "report.css", _ASSETS / "dmi.css", _ASSETS / "print.css")
_MODULES = (
    *(_SHARED / f"{name}.js" for name in ("dom", "fields")),
    *(_ASSETS / f"{name}.js" for name in ("codec", "frames", "axis", "journey", "symbols", "dmi")),
    *(_ASSETS / f"{name}.js" for name in ("sequence", "run", "main")),
)
_MAX_IN_FOOTER = 50
_MODULE_SYNTAX = re.compile(r"^import .*;\n|^export ", re.MULTILINE)
# The one field of a typed frame that is too wide for a JavaScript number.
_NID_RADIO = re.compile(rb'"nid_radio":(\d+)')


def _joined(paths: tuple[Path, ...]) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def _allowed(source: str) -> str:
    """A Content-Security-Policy source for just this inline text."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _packed(content: object) -> Markup:
    text = _NID_RADIO.sub(rb'"nid_radio":"\1"', orjson.dumps(content))
    return Markup(base64.b64encode(gzip.compress(text, 6, mtime=0)).decode())


def _run_block(run: RunResult, traces: Path | None, layouts: Layouts, pruned: str) -> Markup:
    found = without(pruned) if pruned else evidence(run, traces, layouts)
    return _packed({"run": orjson.Fragment(run.model_dump_json())} | found)


def _page_footer(result: CampaignResult) -> str:
    """Each printed page says which record it belongs to. Every character of a user's text is escaped."""
    given = [text[:_MAX_IN_FOOTER] for text in tested.record(result).values()]
    line = " · ".join(["etcs-lab test record", *given, *filter(None, [(result.started or "")[:10]])])
    escaped = "".join(f"\\{ord(character):06x}" for character in line)
    return f'\n@page {{ @bottom-left {{ content: "{escaped}"; }} }}\n'


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    filters: dict[str, Any] = {"counted": counted, "quoted": partial(quote, safe="")}
    environment.filters |= filters
    return environment.get_template("report.html")


def html_report(result: CampaignResult, traces: Path | None) -> str:
    """`traces` is the folder of the runs' trace files. Without it there are steps, but no charts."""
    layouts = Layouts()
    pruned = result.traces_pruned[:10]
    pruned = pruned and f"The traces of this campaign were pruned on {pruned}; its results are complete."
    blocks = [(run.id, _run_block(run, traces, layouts, pruned)) for run in result.runs]
    style, script = _joined(_STYLES) + _page_footer(result), _MODULE_SYNTAX.sub("", _joined(_MODULES))
    cases = overview.cases(result)
    return _template().render(
        result=result,
        headline=overview.headline(result),
        pruned=pruned,
        counts=result.counts(),
        groups=overview.causes(result),
        offences=offences,
        tested=tested,
        scenarios=overview.scenarios(result),
        matrices=overview.matrices(cases),
        coverage=overview.coverage(cases),
        reservations=overview.reservations(result),
        tally=overview.tally,
        blocks=blocks,
        ended={run.id for run in result.runs},
        tables=_packed(layouts.tables() | {"symbols": SYMBOL_NAMES}),
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; script-src {_allowed(script)}; style-src {_allowed(style)}; "
        "img-src data:; base-uri 'none'; form-action 'none'",
    )
