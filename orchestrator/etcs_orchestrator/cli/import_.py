"""`import`: turns a SUBSET-076-5-2 document into scenarios."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.text.words import counted


def import_document(
    document: Annotated[Path, Argument(metavar="DOCUMENT", help="A feature document: .docx, or its text.")],
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the scenarios, one file for each case.")],
    force: Annotated[bool, Option("--force", help="Overwrite files that exist and differ.")] = False,
) -> None:
    """Turn a SUBSET-076-5-2 feature document into scenarios."""
    from etcs_orchestrator import importer

    scenarios = importer.read_document(document)
    importer.write(scenarios, out, force=force)
    for scenario in scenarios:
        for kind, notices in (("warning", scenario.warnings), ("unresolved", scenario.unresolved)):
            for line, text in notices:
                say(f"{document.name}:{line}: {kind}: {scenario.id}: {text}")
    runs = counted(sum(scenario.runs for scenario in scenarios), "run")
    warnings = counted(sum(len(scenario.warnings) for scenario in scenarios), "warning")
    lines = counted(sum(len(scenario.unresolved) for scenario in scenarios), "unresolved line")
    say(f"Imported {counted(len(scenarios), 'case')} ({runs}) into {out}: {warnings}, {lines}.")
    if open_cases := sum(bool(scenario.unresolved) for scenario in scenarios):
        say(f"Inconclusive until each 'unresolved' entry is filled in: {counted(open_cases, 'case')}.")
