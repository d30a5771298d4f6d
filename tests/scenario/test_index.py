"""Finding shipped cases without reading the whole catalogue."""

import pytest

from etcs_orchestrator.scenario import catalogue, index
from etcs_orchestrator.scenario.catalogue import builtin, parse_scenario, select, shipped

TEXT = "id: {}\ntitle: t\ncombinations: {{L0: UN}}\nsteps: []\n"


def test_each_shipped_case_is_found_by_the_name_of_its_file():
    assert [shipped(one.id.upper()) for one in builtin()] == builtin()
    assert [vars(shipped(one.id).header) for one in builtin()] == [vars(one.header) for one in builtin()]


def test_one_case_is_selected_without_the_others(monkeypatch):
    monkeypatch.setattr(catalogue, "builtin", None)
    assert [one.id for one in select(["5100400.7"])] == ["5100400.7"]
    assert shipped("own.5100400.7") is shipped("../5100400.7") is None


@pytest.fixture
def listed(tmp_path, monkeypatch):
    """Gives the ids of the files in the folder, and how many of them had to be read."""
    monkeypatch.setattr(index, "FILE", tmp_path / "cache" / "index.json")
    for name in "ab":
        (tmp_path / f"{name}.yaml").write_text(TEXT.format(name))

    def listed():
        files, reads = {str(path): path for path in sorted(tmp_path.glob("*.yaml"))}, []

        def read(path):
            reads.append(path)
            return (text := files[path].read_text()), parse_scenario(text, path).header

        return [head.id for _, _, head in index.heads(files, read)], len(reads)

    return listed


def test_only_new_and_changed_files_are_read_again(listed, tmp_path):
    assert [listed(), listed()] == [(["a", "b"], 2), (["a", "b"], 0)]
    (tmp_path / "a.yaml").write_text(TEXT.format("changed"))
    (tmp_path / "b.yaml").unlink()
    (tmp_path / "c.yaml").write_text(TEXT.format("c"))
    assert [listed(), listed()] == [(["changed", "c"], 2), (["changed", "c"], 0)]


@pytest.mark.parametrize("content", [b"", b"[]", b"{}", b'{"reader": [1', b"\xff"])
def test_a_damaged_index_is_made_anew(listed, content):
    listed()
    index.FILE.write_bytes(content)
    assert [listed(), listed()] == [(["a", "b"], 2), (["a", "b"], 0)]


def test_an_index_that_cannot_be_written_is_done_without(listed):
    index.FILE.parent.write_text("a file in the place of its folder")
    assert [listed(), listed()] == [(["a", "b"], 2)] * 2
