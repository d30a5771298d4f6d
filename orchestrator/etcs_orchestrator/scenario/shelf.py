"""The files that ship with the lab: scenarios, and the definitions that scenarios may include."""

from functools import cache
from pathlib import Path

from etcs_orchestrator.text.textfile import read_text

#: Ends the name of a file that holds definitions, and so no scenario.
DEFINITIONS = ".defs.yaml"


def shipped_folder() -> Path:
    package = Path(__file__).resolve().parents[1]
    # A wheel carries the catalogue inside the package; a checkout has it at the top.
    return package / "catalogue" if (package / "catalogue").is_dir() else package.parents[1] / "scenarios"


@cache
def collections() -> dict[str, str]:
    """The text of each file of definitions, by the name that `include` gives it."""
    paths = sorted((shipped_folder() / "common").glob(f"*{DEFINITIONS}"))
    return {path.name.removesuffix(DEFINITIONS): read_text(path) for path in paths}
