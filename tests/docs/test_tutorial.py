"""Follows the tutorial: saves its files, types its commands, and compares what they print."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.commands import DEADLINE_S, environment

ROOT = Path(__file__).parents[2]
TUTORIAL = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
BLOCK = re.compile(r"(?:Save this as `([^`]+)`:\n\n)?^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def fits(shown, printed):
    """`...` stands for any text, and a line that holds nothing else for any number of lines."""
    parts = re.split(r"(?m)^\.\.\.\n|\.\.\.", shown)
    return re.fullmatch(".*?".join(map(re.escape, parts)), printed, re.DOTALL) is not None


def test_only_what_is_left_out_may_differ():
    assert fits("a\n...\nb ...\n", "a\nb c\n") and fits("a\n...\nb\n", "a\n1\n2\nb\n")
    assert not fits("a\n...\nb\n", "a\nc\n") and not fits("a\n", "a\nb\n")


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("sh"), reason="the tutorial is typed into a POSIX shell")
def test_the_tutorial_works_as_printed(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    activated = environment(PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    folder, status, commands = tmp_path, 0, 0
    for name, language, text in BLOCK.findall(TUTORIAL):
        if name:
            (folder / name).write_text(text, encoding="utf-8")
            continue
        assert language == "console", f"nothing tests this block:\n{text}"
        for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text):
            assert status == 0 or command == "echo $?", f"the command before `{command}` exited {status}"
            done = subprocess.run(
                ["sh", "-c", f"(exit {status}); {command}"],
                cwd=folder,
                env=activated,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                timeout=DEADLINE_S,
            )
            assert fits(shown, done.stdout), f"$ {command}\n{done.stdout}"
            folder = folder / command[3:] if command.startswith("cd ") else folder
            status, commands = done.returncode, commands + 1
    assert (status, commands) == (0, TUTORIAL.count("\n$ "))
