"""The checkout that the tests are in: its files, its history and the examples in its manual."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def unavailable(why):
    """CI must not pass by leaving out what it is there for."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(why)


def git(*arguments):
    if not shutil.which("git") or not (ROOT / ".git").exists():
        unavailable("this needs git, and a clone rather than a copy of the files")
    return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=True).stdout


def files():
    """What a clone would hold if everything were committed."""
    listed = git("ls-files", "-z", "--cached", "--others", "--exclude-standard").decode().split("\0")
    return [name for name in listed if (ROOT / name).is_file()]


def copy(folder, names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    return folder


def examples(page, language):
    """The code blocks of a Markdown file, as lists by the heading above them."""
    found, heading = {}, ""
    pattern = re.compile(r"^#+ ([^\n]+)|^( *)```(\w*)\n(.*?)^\2```$", re.MULTILINE | re.DOTALL)
    for title, indent, kind, code in pattern.findall(page.read_text(encoding="utf-8")):
        heading = title or heading
        if kind == language:
            found.setdefault(heading, []).append(re.sub(rf"(?m)^{indent}", "", code))
    return found
