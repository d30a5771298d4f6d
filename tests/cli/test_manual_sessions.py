"""The sessions that the manual shows for `decode`, `encode` and `log` go as printed."""

import re
from pathlib import Path

import pytest

from tests.cli.support import command

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("page", ["codecs.md", "log.md"])
def test_each_command_prints_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sessions = "".join(
        re.findall(r"```console\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)
    )
    steps = re.findall(r"^\$ (cat|etcs-lab) (.*)\n((?:[^$].*\n)*)", sessions, re.MULTILINE)
    assert steps
    for program, arguments, shown in steps:
        if program == "cat":
            Path(arguments).write_text(shown, encoding="utf-8")
        else:
            done = command(*arguments.split())
            assert done.out + done.err == shown
