"""The two recipes for certificates, checked as strictly as Python 3.13 checks them."""

import shutil
import ssl
import stat
import subprocess
from contextlib import suppress

import pytest

from etcs_evc import node_type
from etcs_node.host import Host
from etcs_node.transport import Tls, channel
from etcs_proto.v1.node_pb2 import HelloRequest
from etcs_proto.v1.node_pb2_grpc import NodeStub
from tests.checkout import ROOT, copy, examples

pytestmark = pytest.mark.skipif(
    not (shutil.which("openssl") and shutil.which("bash")), reason="the recipes need openssl and bash"
)


def shake_hands(folder, server, name):
    """Raises unless a strict client accepts the certificate for that name."""
    calling = ssl.create_default_context(cafile=folder / "ca.pem")
    calling.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
    called = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    called.load_cert_chain(folder / f"{server}.pem", folder / f"{server}.key")
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client = calling.wrap_bio(down, up, server_hostname=name)
    for end in (client, called.wrap_bio(up, down, server_side=True)):
        with suppress(ssl.SSLWantReadError):
            end.do_handshake()
    client.do_handshake()


def greet(folder, caller, node, name):
    def tls(of):
        return Tls.read(folder / "ca.pem", folder / f"{of}.pem", folder / f"{of}.key")

    with Host(node_type(), tls=tls(node)) as host, channel(host.address, tls(caller), name) as link:
        return NodeStub(link).Hello(HelloRequest(), timeout=60).protocol_version


def test_the_recipe_of_the_manual(tmp_path):
    (printed,) = examples(ROOT / "docs/own-device.md", "sh")["Mutual TLS"]
    recipe, _ = printed.split("etcs-lab node")
    subprocess.run(["bash", "-ec", recipe], cwd=tmp_path, check=True, capture_output=True)
    shake_hands(tmp_path, "evc", "evc.bench.example")
    shake_hands(tmp_path, "lab", "lab.bench.example")
    assert greet(tmp_path, "lab", "evc", "evc.bench.example") == 1


@pytest.fixture
def make(tmp_path):
    script = "deploy/make-certificates.sh"
    copy(tmp_path, [script])
    return lambda *names: subprocess.run(["bash", tmp_path / script, *names], capture_output=True, text=True)


def test_the_script_for_compose(make, tmp_path):
    pki = tmp_path / "pki"
    assert make("lab.example.org", "192.0.2.7", "2001:db8::7").returncode == 0
    for name in ("lab.example.org", "192.0.2.7", "2001:db8::7", "127.0.0.1", "localhost"):
        shake_hands(pki, "orchestrator", name)
    with pytest.raises(ssl.SSLCertVerificationError):
        shake_hands(pki, "rbc", "evc")
    assert greet(pki, "orchestrator", "stm-a", "stm-a") == 1
    assert [stat.S_IMODE(path.stat().st_mode) for path in (pki, pki / "ca.key")] == [0o700, 0o600]

    before = [(pki / name).read_bytes() for name in ("ca.pem", "evc.pem")]
    assert make().returncode == 0
    assert [(pki / name).read_bytes() in before for name in ("ca.pem", "evc.pem")] == [True, False]


@pytest.mark.parametrize("name", ["--help", "https://lab.example.org", "lab:8080", "a,DNS:b"])
def test_the_script_refuses_what_is_no_name(make, tmp_path, name):
    done = make(name)
    assert (done.returncode, f"'{name}' is no host name" in done.stderr) == (2, True)
    assert not (tmp_path / "pki").exists()
