"""A clone on Windows holds the same files, with the same bytes."""

import re
from collections import Counter

from tests.checkout import files, git


def test_autocrlf_changes_no_file(tmp_path):
    for setting in ("true", "false"):
        git("-c", f"core.autocrlf={setting}", "checkout-index", "--all", f"--prefix={tmp_path / setting}/")
    plain = [path for path in (tmp_path / "false").rglob("*") if path.is_file()]
    assert tmp_path / "false/deploy/healthcheck.py" in plain
    twins = {path: tmp_path / "true" / path.relative_to(tmp_path / "false") for path in plain}
    assert [path.name for path, twin in twins.items() if path.read_bytes() != twin.read_bytes()] == []


def test_windows_can_hold_every_file():
    names = files()
    refused = re.compile(r'[<>:"|?*\\]|[. ](/|$)|(^|/)(con|prn|aux|nul|com\d|lpt\d)([./]|$)', re.IGNORECASE)
    assert [name for name in names if refused.search(name) or len(name) > 150] == []
    assert [name for name, count in Counter(map(str.lower, names)).items() if count > 1] == []
