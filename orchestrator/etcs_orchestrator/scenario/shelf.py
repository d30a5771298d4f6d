"""The files that ship with the lab: scenarios, and the definitions that scenarios may include."""

from functools import cache
from pathlib import Path

from etcs_orchestrator.text.textfile import read_text

#: Ends the name of a file that holds definitions, and so no scenario.
DEFINITIONS = ".defs.yaml"
#: The same, for a file that holds a line.
LINE = ".line.yaml"


def shipped_folder() -> Path:
    package = Path(__file__).resolve().parents[1]
    # A wheel carries the catalogue inside the package; a checkout has it at the top.
    return package / "catalogue" if (package / "catalogue").is_dir() else package.parents[1] / "scenarios"


@cache
def collections() -> dict[str, str]:
    """The text of each file of definitions and each line, by the name that `include` gives it."""
    return {name: read_text(path) for name, path in _paths().items()}


def file_of(collection: str) -> str:
    return _paths()[collection].name


@cache
def _paths() -> dict[str, Path]:
    folder = shipped_folder() / "common"
    found = ((path, suffix) for suffix in (DEFINITIONS, LINE) for path in sorted(folder.glob(f"*{suffix}")))
    return {path.name.removesuffix(suffix): path for path, suffix in found}
