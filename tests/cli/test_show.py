"""`show` gives a shipped case to start from."""

import pytest

import etcs_lab
from etcs_orchestrator.scenario.catalogue import builtin, read_scenario
from tests.cli.support import command


def test_what_it_prints_runs_from_any_folder_as_the_shipped_case(tmp_path):
    (tmp_path / "mine.yaml").write_bytes(command("show", "5100400.7[L0-UN]").out.encode())
    (run,) = etcs_lab.run(tmp_path / "mine.yaml", mode="UN", in_process=True).runs
    assert (run.case, run.verdict, run.origin) == ("5100400.7", "pass", "shipped")


def test_so_do_cases_that_include_files(tmp_path):
    by_files = {tuple(one.header.include): one for one in builtin() if one.header.include}
    assert by_files
    for case in by_files.values():
        (tmp_path / "mine.yaml").write_bytes(command("show", case.id).out.encode())
        assert read_scenario(tmp_path / "mine.yaml").text == case.text


@pytest.mark.parametrize(("case", "words"), [("5100400.*", "name one"), ("own.eoa-trap", "'own.eoa-trip'")])
def test_it_takes_one_case(case, words):
    done = command("show", case)
    assert (done.status, done.out, words in done.err) == (2, "", True)
