"""A result names its scenario texts, profile and bench, and is never mixed with one that differs."""

import hashlib
import json
import sys
from xml.etree import ElementTree

import pytest

from etcs_node.programs import Program
from etcs_orchestrator.campaign.provenance import profile_of, scenarios_of, standards_of
from etcs_orchestrator.scenario.catalogue import select
from etcs_orchestrator.scenario.profile import parse_profile
from tests.bench.support import Watched
from tests.commands import lab
from tests.report.campaigns import words
from tests.service.harness import Server, scenario

SHORTENED = """\
id: "5100400.7"
title: One step of thirteen, and ‘a title’ beyond ASCII
combinations: {L0: [UN]}
start: {entered_from: L1}
steps:
  - {step: 1, expect: {dmi: {shown: LE07}}}
"""
DIGEST = hashlib.sha256(SHORTENED.encode()).hexdigest()


def read(path):
    return json.loads(path.read_text())


def described(path):
    (found,) = scenarios_of(select([str(path)])[0].variants()).values()
    return found.origin, found.sha256


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_way_a_text_is_saved_changes_neither_digest_nor_origin(tmp_path, encoding, line_end):
    def saved(text):
        (tmp_path / "a.yaml").write_bytes(text.replace("\n", line_end).encode(encoding))
        return described(tmp_path / "a.yaml")

    assert saved(SHORTENED) == ("modified", DIGEST)
    assert saved(select(["5100400.7"])[0].text) == ("shipped", described("5100400.7")[1])


@pytest.mark.parametrize(("case", "origin"), [("OWN.Eoa-Trip", "modified"), ("5100400.700", "user")])
def test_an_id_is_a_shipped_one_in_any_letter_case(tmp_path, case, origin):
    (tmp_path / "a.yaml").write_text(SHORTENED.replace("5100400.7", case))
    assert described(tmp_path / "a.yaml")[0] == origin


def test_the_recorded_profile_reads_back_as_the_same_profile():
    given = "{srs: 3.6.0, antenna_offset: 1234 cm, antenna_offset_b: 9 m, delays: {Ts3: 1234 ms}, levels: L1}"
    profile = parse_profile(given, "p")
    assert parse_profile(json.dumps(profile_of(profile)), "recorded").model_dump() == profile.model_dump()
    assert profile_of(profile).keys() == type(profile).model_fields.keys()
    assert standards_of(profile)["SUBSET-026"] == "3.6.0"


def test_a_shortened_case_is_marked_in_every_output(tmp_path):
    (tmp_path / "a.yaml").write_text(SHORTENED)
    done = lab("run", "a.yaml", "--in-process", "--json", "j", "--junit", "x", "--html", "h", cwd=tmp_path)
    assert done.returncode == 0
    (run,) = read(tmp_path / "j")["runs"]
    assert (run["origin"], run["scenario_sha256"]) == ("modified", DIGEST)
    junit, summary = ElementTree.parse(tmp_path / "x"), words((tmp_path / "h").read_text(), "summary")
    for text in (done.stdout, summary, junit.find(".//testcase/system-out").text):
        assert "5100400.7 is modified" in text and DIGEST in text
    assert junit.find(".//property[@name='origin']").get("value") == "modified"
    assert "Modified scenarios: no run failed" in summary


def test_shards_with_another_text_of_a_case_do_not_merge_though_only_one_ran_it(tmp_path):
    (tmp_path / "b.yaml").write_text(scenario("b"))
    for number in (1, 2):
        (tmp_path / "a.yaml").write_text(scenario("a", wait_s=number))
        lab(
            "run",
            "a.yaml",
            "b.yaml",
            "--in-process",
            "--shard",
            f"{number}/2",
            "--json",
            number,
            cwd=tmp_path,
        )
    done = lab("merge", 1, 2, cwd=tmp_path)
    assert (done.returncode, "the text of scenario a differs" in done.stderr) == (2, True)


@pytest.mark.slow
def test_a_repeat_is_refused_on_anything_else_but_may_move_to_another_port(tmp_path):
    def again(*arguments):
        return lab("run", "a.yaml", "--rerun-failed", "first", *arguments, cwd=tmp_path)

    (tmp_path / "a.yaml").write_text(scenario(passes=False))
    (tmp_path / "p.yaml").write_text("delays: {Ts1: 9 s}")
    with Watched("evc") as first, Watched("evc") as moved:
        lab("run", "a.yaml", "--node", f"evc={first.at}", "--json", "first", cwd=tmp_path)
        assert again("--node", f"evc={moved.at}").returncode == 1
    (tmp_path / "a.yaml").write_text(scenario(passes=True))
    refused = again("--in-process", "--profile", "p.yaml", "--shaped", "--json", "second")
    assert (refused.returncode, refused.stdout, (tmp_path / "second").exists()) == (2, "", False)
    for difference in ("evc under test", "Ts1 differs: 1.5 s then, 9 s now", "shaped", "scenario own.1"):
        assert difference in refused.stderr
    told = again("--in-process", "--allow-changes")
    assert (told.returncode, "warning: first: the evc under test differs" in told.stderr) == (0, True)


@pytest.mark.slow
def test_a_server_records_the_same_and_a_repeat_there_is_checked(tmp_path):
    (tmp_path / "a.yaml").write_text(SHORTENED)
    (tmp_path / "b.yaml").write_text(scenario(passes=False))
    (tmp_path / "p.yaml").write_text("nid_engine: 77")
    token = {"ETCS_LAB_TOKEN": "token-of-this-test"}
    with Server(tmp_path / "data", "--in-process", "--profile", tmp_path / "p.yaml", **token) as server:

        def run(*arguments):
            return lab("run", "a.yaml", "b.yaml", *arguments, cwd=tmp_path, **token)

        assert DIGEST in run("--server", server.url, "--json", "there").stdout
        run("--in-process", "--profile", "p.yaml", "--json", "here")
        for key in ("profile", "bench", "standards", "scenarios"):
            assert read(tmp_path / "there")[key] == read(tmp_path / "here")[key]
        assert "token-of" not in (tmp_path / "there").read_text()
        assert run("--server", server.url, "--rerun-failed", "here").returncode == 1
        run("--in-process", "--json", "other")
        refused = run("--server", server.url, "--rerun-failed", "other")
        assert (refused.returncode, "nid_engine differs: 4711 then, 77 now" in refused.stderr) == (2, True)

        api, stored = server.api, scenario("stored")
        api.post("/v1/scenarios", content=stored.replace("\n", "\r\n").encode("utf-16")).raise_for_status()
        campaign = api.ended(api.submit(SHORTENED, select=["stored", "5100400.7", "9a.1.0"]))
        assert [run["origin"] for run in campaign["runs"]] == ["user", "modified", "shipped"]
        assert campaign["runs"][0]["scenario_sha256"] == hashlib.sha256(stored.encode()).hexdigest()
        assert api.get("/v1/campaigns").json()["items"][0]["modified"] == ["5100400.7"]


@pytest.mark.parametrize("arguments", [["--key=sesame"], ["evc.py", "sesame"], ["KEY=sesame"]])
def test_a_secret_among_the_arguments_of_a_node_is_not_quoted(tmp_path, arguments):
    program = Program.find("evc", [sys.executable, *arguments], tmp_path)
    assert "python" in str(program) and "sesame" not in f"{program} {program.name}"
