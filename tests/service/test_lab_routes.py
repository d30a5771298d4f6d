import re
import subprocess
import sys

import pytest

from tests.commands import DEADLINE_S, environment
from tests.service.harness import scenario


def test_health_nodes_schema_and_console(api):
    assert api.get("/healthz").json()["status"] == "ok"
    kinds = {node["kind"] for node in api.get("/v1/nodes").json()["nodes"]}
    assert kinds == {"evc", "rbc", "stm", "balise", "odometry"}
    assert "steps" in api.get("/v1/schema").json()["properties"]
    assert api.get("/").headers["content-type"].startswith("text/html")
    assert api.patch("/v1/campaigns").status_code == 405
    assert [api.get(page).status_code for page in ("/docs", "/redoc", "/v1/nothing")] == [404] * 3


def test_decode(api):
    # SUBSET-026 8.6.13, message 155: NID_MESSAGE 8 bits, L_MESSAGE 10, T_TRAIN 32, NID_ENGINE 24.
    bits = f"{155:08b}{10:010b}{1000:032b}{42:024b}000000"
    decoded = api.post("/v1/decode", json={"kind": "radio", "hex": f"0x{int(bits, 2):020x}"}).json()
    assert [field["value"] for field in decoded["fields"]] == [155, 10, 1000, 42]
    assert "NID_ENGINE" in decoded["tree"]
    for body in ({"kind": "radio", "hex": "9b"}, {"kind": "radio", "hex": "zz"}, {"kind": "x", "hex": "00"}):
        assert api.post("/v1/decode", json=body).status_code == 422


def _fuzz(server, folder, *options):
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json", *options]
    fixed = (
        "--checks not_a_server_error --max-examples 10 --seed 1 --phases fuzzing --generation-database none"
    )
    variables = environment(NO_PROXY="127.0.0.1", no_proxy="127.0.0.1")
    fuzzed = subprocess.run(
        command + fixed.split(), cwd=folder, env=variables, capture_output=True, text=True, timeout=DEADLINE_S
    )
    assert fuzzed.returncode == 0, fuzzed.stdout + fuzzed.stderr
    return int(re.search(r"Tested: (\d+)", fuzzed.stdout)[1])


@pytest.mark.slow
def test_schemathesis_finds_no_server_error(start, tmp_path):
    server = start("--in-process", "--realtime")
    # With the bench held, the campaigns that it makes up stay queued, and cost nothing. It would free
    # the bench by cancelling, and wait on the events of a queued campaign, so those two come afterwards.
    server.api.submit(scenario(wait_s=1000))
    tested = _fuzz(server, tmp_path, "--exclude-path-regex", "cancel|events")
    for item in server.api.get("/v1/campaigns?limit=500").json()["items"]:
        server.api.post(f"/v1/campaigns/{item['id']}/cancel")
    tested += _fuzz(server, tmp_path, "--include-path-regex", "cancel|events")
    assert tested == sum(map(len, server.api.get("/openapi.json").json()["paths"].values()))
    assert "Traceback" not in server.log()
