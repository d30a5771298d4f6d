"""Prints the named lists of pyproject.toml as a requirements file.

They are `dependencies`, `build`, and `oldest`: the dependencies, each at the lowest version that is allowed.
"""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
dependencies = project["project"]["dependencies"]
lists = {
    "dependencies": dependencies,
    "build": project["build-system"]["requires"],
    "oldest": [re.sub(r">=([^,;]+)[^;]*", r"==\1", each) for each in dependencies],
}
for name in sys.argv[1:]:
    print(*lists[name], sep="\n")
