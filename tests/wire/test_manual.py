"""The Python example of docs/codecs.md runs as printed."""

import re
import runpy
from pathlib import Path


def test_the_python_example_runs(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "codecs.md").read_text(encoding="utf-8")
    script = tmp_path / "example.py"
    script.write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    assert runpy.run_path(str(script))["data"] == bytes.fromhex("14060E00CC00")
