import re
import ssl

import httpx
import pytest
import trustme
import typer
from typer.testing import CliRunner

from etcs_orchestrator.cli.serve import serve
from etcs_orchestrator.service import server as server_module
from etcs_orchestrator.text.errors import InputError
from tests.commands import lab
from tests.service.harness import Api, scenario


def test_every_v1_route_needs_the_token(start):
    server = start("--in-process", ETCS_LAB_TOKEN="sesame")
    with Api(server.url) as stranger:
        paths = stranger.get("/openapi.json").json()["paths"]
        routes = [(method, path) for path in paths for method in paths[path] if path != "/healthz"]
        assert len(routes) > 15
        for method, path in routes:
            for given in ("", "Bearer wrong", "Basic sesame", "Bearer sésame"):
                url, headers = re.sub(r"{\w+}", "x", path), {"Authorization": given.encode()}
                assert stranger.request(method, url, headers=headers).status_code == 401, path
        assert [stranger.get(path).status_code for path in ("/", "/healthz")] == [200, 200]
    assert server.api.get("/v1/campaigns", headers={"Host": "lab.example"}).status_code == 200
    refused = lab("run", "9a.1.0", "--server", server.url)
    assert (refused.returncode, "ETCS_LAB_TOKEN" in refused.stderr) == (2, True)


def test_a_token_file_is_made_once_and_kept_private(start, tmp_path):
    file = tmp_path / "token"
    start("--token-file", file).stop()
    token = file.read_text().strip()
    assert (len(token) > 30, file.stat().st_mode & 0o077) == (True, 0)
    api = start("--token-file", file).api
    assert api.get("/v1/campaigns").status_code == 401
    assert api.get("/v1/campaigns", headers={"Authorization": f"Bearer {token}"}).status_code == 200


def test_listening_beyond_loopback_needs_a_token(tmp_path):
    refused = lab("serve", "--host", "0.0.0.0", "--port", 0, "--data", tmp_path, ETCS_LAB_TOKEN=" ")
    assert refused.returncode == 2
    assert "ETCS_LAB_TOKEN" in refused.stderr and "--no-token" in refused.stderr


@pytest.mark.parametrize("address", ["0.0.0.0", "::", "192.0.2.1"])
@pytest.mark.parametrize(
    ("options", "token", "allowed"),
    [([], None, False), (["--no-token"], None, True), (["--token-file", "t"], None, True), ([], "t", True)],
)
def test_who_may_listen_beyond_loopback(monkeypatch, address, options, token, allowed):
    """The decision alone: nothing is bound."""

    def decide(endpoint, *_, **__):
        server_module.check_exposure(endpoint, endpoint.host, token)

    monkeypatch.setattr(server_module, "serve", decide)
    command = typer.Typer()
    command.command()(serve)
    done = CliRunner().invoke(command, ["--host", address, *options])
    assert done.exit_code == 0 if allowed else isinstance(done.exception, InputError)


def test_no_token_lifts_no_other_guard(start):
    api = start("--in-process", "--no-token").api
    assert api.get("/v1/campaigns").status_code == 200
    assert api.get("/v1/campaigns", headers={"Origin": "https://other.example"}).status_code == 403


def test_a_token_holds_despite_no_token(start):
    with Api(start("--in-process", "--no-token", ETCS_LAB_TOKEN="sesame").url) as stranger:
        assert stranger.get("/v1/campaigns").status_code == 401


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "rebound.example:8080"}, 403),
        ({"Host": "127.0.0.1.rebound.example"}, 403),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Host": "localhost:9", "Origin": "http://localhost:9", "Sec-Fetch-Site": "same-origin"}, 202),
        ({"Host": "[::1]:9"}, 202),
    ],
)
def test_without_a_token_other_sites_pages_are_kept_out(api, headers, status):
    assert api.post("/v1/campaigns", json={"scenarios": [scenario()]}, headers=headers).status_code == status


def test_tls(start, tmp_path):
    authority = trustme.CA()
    certificate = authority.issue_cert("127.0.0.1")
    ca, cert, key = (tmp_path / name for name in ("ca.pem", "cert.pem", "key.pem"))
    authority.cert_pem.write_to_path(ca)
    certificate.cert_chain_pems[0].write_to_path(cert)
    certificate.private_key_pem.write_to_path(key)
    server = start("--in-process", "--tls-cert", cert, "--tls-key", key, "--allow-host", "Lab.example")
    with Api(server.url, verify=ssl.create_default_context(cafile=ca)) as api:
        assert api.get("/healthz", headers={"Host": "lab.example"}).status_code == 200
        with pytest.raises(httpx.TransportError):
            api.get(f"http://127.0.0.1:{server.port}/healthz")
    assert lab("run", "9a.1.0", "--server", server.url, "--ca", ca).returncode == 0
    untrusted = lab("run", "9a.1.0", "--server", server.url)
    assert (untrusted.returncode, "not trusted" in untrusted.stderr) == (2, True)
    keyless = lab("serve", "--port", 0, "--data", tmp_path / "other", "--tls-cert", cert)
    assert (keyless.returncode, "cert.pem" in keyless.stderr) == (2, True)
