import json
import sys
from urllib.parse import quote

from tests.commands import lab


def test_the_log_of_a_program_comes_over_rest_and_no_request_names_a_command(start, tmp_path):
    crash = "import sys; sys.exit('the bus card is missing')"
    path = tmp_path / "lab.yaml"
    path.write_text(json.dumps({"nodes": {"stm": {"exec": [sys.executable, "-S", "-c", crash]}}}))
    server = start("--lab", path)
    done = lab("run", "9a.1.0", "--server", server.url, "--traces", tmp_path / "traces")
    assert done.returncode == 3
    assert "exited with status 1" in done.stdout
    (log,) = (tmp_path / "traces").glob("*.log")
    assert log.read_text() == "==> stm <==\nthe bus card is missing\n"

    campaign = server.api.submit(select=["9a.1.0"])
    run = quote(server.api.ended(campaign)["runs"][0]["id"])
    assert server.api.get(f"/v1/campaigns/{campaign}/runs/{run}/log").text == log.read_text()
    assert server.api.get(f"/v1/campaigns/{campaign}/runs/other/log").status_code == 404
    request = {"select": ["9a.1.0"], "nodes": {"stm": {"exec": "true"}}}
    assert server.api.post("/v1/campaigns", json=request).status_code in (400, 422)
