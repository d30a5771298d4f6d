import json

import pytest
import yaml

from tests.service.harness import scenario


def test_the_catalogue_is_listed_with_its_combinations(api):
    items = {item["id"]: item for item in api.get("/v1/scenarios").json()["items"]}
    assert items["5100400.7"]["builtin"] is True
    assert "L0-UN" in items["5100400.7"]["combinations"]
    assert "text" not in items["5100400.7"]
    assert "steps:" in api.get("/v1/scenarios/5100400.7").json()["text"]


def test_a_scenario_is_added_replaced_run_and_deleted(api):
    added = api.post("/v1/scenarios", content=scenario("life"))
    assert (added.status_code, added.headers["location"]) == (201, "/v1/scenarios/life")
    again = api.post("/v1/scenarios", content=scenario("LIFE"))
    assert (again.status_code, again.headers["Location"]) == (409, "/v1/scenarios/LIFE")
    replaced = api.put("/v1/scenarios/life", content=scenario("life", runs=2, passes=False))
    assert (replaced.status_code, replaced.json()["runs"], replaced.json()["builtin"]) == (200, 2, False)
    assert [run["verdict"] for run in api.ended(api.submit(select=["lif*"]))["runs"]] == ["fail", "fail"]
    assert api.delete("/v1/scenarios/life").status_code == 204
    assert api.get("/v1/scenarios/life").status_code == 404
    assert api.delete("/v1/scenarios/life").status_code == 404


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("as_json", [False, True])
def test_scenarios_read_alike_however_they_were_saved(api, encoding, as_json):
    text = scenario("saved", title="Übergang <b>'; DROP TABLE scenarios; --")
    if as_json:
        text = json.dumps(yaml.safe_load(text), indent=2, ensure_ascii=False)
    assert api.put("/v1/scenarios/saved", content=text.replace("\n", "\r\n").encode(encoding)).is_success
    stored = api.get("/v1/scenarios/saved").json()
    assert (stored["title"], stored["text"]) == ("Übergang <b>'; DROP TABLE scenarios; --", text)


@pytest.mark.parametrize("case", ["9a.1.0", "9A.1.0"])
def test_a_built_in_scenario_cannot_be_changed(api, case):
    before = api.get("/v1/scenarios/9a.1.0").json()
    refused = api.post("/v1/scenarios", content=scenario(case))
    assert (refused.status_code, refused.headers.get("Location")) == (409, None)
    assert api.put(f"/v1/scenarios/{case}", content=scenario(case)).status_code == 409
    assert api.delete(f"/v1/scenarios/{case}").status_code == 409
    assert api.get("/v1/scenarios/9a.1.0").json() == before


_ALIASES = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (scenario("kept").replace("expect_no", "expect_not"), "scenario:5: "),
        (scenario("other"), "the path says 'kept'"),
        (scenario("kept", title="Ü_").encode().replace(b"_", b"\xdc", 1), "scenario:2: byte 0xDC"),
        (scenario("kept", wait_s=10**7), "limit"),
        ("[" * 10_000, "limit of 32 levels"),
        (_ALIASES, "aliases"),
        ("", "a scenario is a mapping"),
    ],
    ids=["key", "id", "code page", "duration", "nesting", "aliases", "empty"],
)
def test_a_bad_scenario_is_refused_with_its_cause_and_replaces_nothing(api, body, cause):
    api.put("/v1/scenarios/kept", content=scenario("kept"))
    refused = api.put("/v1/scenarios/kept", content=body)
    assert refused.status_code == 422
    assert cause in refused.json()["detail"]
    assert api.get("/v1/scenarios/kept").json()["text"] == scenario("kept")


def test_a_user_s_scenario_may_use_the_lab_s_definitions(api):
    text = api.get("/v1/scenarios/074.9b.1.stm").json()["text"].replace("id: 074.9b.1.stm", "id: borrowed")
    assert "include:" in text
    assert api.post("/v1/scenarios", content=text).status_code == 201
    assert [run["verdict"] for run in api.ended(api.submit(select=["borrowed"]))["runs"]] == ["pass"]
    assert api.delete("/v1/scenarios/borrowed").status_code == 204


def test_a_guessed_encoding_is_told_to_whoever_sent_the_scenario(api):
    text = scenario("noticed", title="Zürich")
    guessed = api.put("/v1/scenarios/noticed", content=text.encode("cp1252")).json()
    assert (guessed["title"], ["Windows-1252" in each for each in guessed["notices"]]) == ("Zürich", [True])
    assert api.put("/v1/scenarios/noticed", content=text.encode()).json()["notices"] == []
    api.delete("/v1/scenarios/noticed")
