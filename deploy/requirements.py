"""Prints the named lists of pyproject.toml, `dependencies` and `build`, as a requirements file."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())
lists = {"dependencies": project["project"]["dependencies"], "build": project["build-system"]["requires"]}
for name in sys.argv[1:]:
    print(*lists[name], sep="\n")
