"""The health check of a node that has mutual TLS."""

import datetime

import pytest
import trustme
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.x509.oid import ExtendedKeyUsageOID as Usage

from etcs_evc import node_type
from etcs_node import probe
from etcs_node.host import Host
from etcs_node.transport import TLS_VARIABLES, Tls

AUTHORITY = trustme.CA()


@pytest.fixture
def holding(tmp_path, monkeypatch):
    """Puts credentials into the environment, where a node and its probe both find them."""

    def hold(cert, key, authority=AUTHORITY):
        for name, content in zip(TLS_VARIABLES, (authority.cert_pem.bytes(), cert, key), strict=True):
            (tmp_path / name).write_bytes(content)
            monkeypatch.setenv(name, str(tmp_path / name))
        return Tls.from_environment()

    return hold


def issued(*names, by=AUTHORITY, **options):
    leaf = by.issue_cert(*names, **options)
    return leaf.cert_chain_pems[0].bytes(), leaf.private_key_pem.bytes()


def common_name_only(name, usage):
    cert, key = issued(name, common_name=name)
    usual = x509.load_pem_x509_certificate(cert)
    period = usual.not_valid_before_utc, usual.not_valid_after_utc
    builder = x509.CertificateBuilder(usual.issuer, usual.subject, usual.public_key(), 1, *period)
    builder = builder.add_extension(x509.ExtendedKeyUsage(usage), critical=True)
    signer = serialization.load_pem_private_key(AUTHORITY.private_key_pem.bytes(), None)
    return builder.sign(signer, hashes.SHA256()).public_bytes(serialization.Encoding.PEM), key


@pytest.mark.parametrize(
    "credentials",
    [
        issued("evc"),
        issued("*.bench.example"),
        issued("192.0.2.7"),
        common_name_only("evc", [Usage.SERVER_AUTH, Usage.CLIENT_AUTH]),
        issued("evc", by=trustme.CA()),
        common_name_only("evc", [Usage.SERVER_AUTH]),
    ],
    ids=["name", "wildcard", "address", "common name", "another authority than its callers", "servers only"],
)
def test_a_node_is_healthy_to_its_own_probe_whatever_its_certificate_names(holding, credentials):
    with Host(node_type(), tls=holding(*credentials)) as host:
        assert probe.main([str(host.address)]) == 0
    assert probe.main([str(host.address)]) == 1


def test_a_node_whose_certificate_has_expired_is_unhealthy(holding, capsys):
    past = {"not_before": datetime.datetime(2020, 1, 1), "not_after": datetime.datetime(2021, 1, 1)}
    with Host(node_type(), tls=holding(*issued("evc", **past))) as host:
        assert probe.main([str(host.address)]) == 1
    assert "expired" in capsys.readouterr().err


def test_a_probe_with_other_credentials_must_trust_the_node_and_be_admitted(holding):
    other = trustme.CA()
    with Host(node_type(), tls=holding(*issued("evc"))) as host:
        holding(*issued("lab"))
        assert probe.main([str(host.address)]) == 0
        holding(*issued("lab", by=other))
        assert probe.main([str(host.address)]) == 1
        holding(*issued("lab"), authority=other)
        assert probe.main([str(host.address)]) == 1


def test_a_node_without_tls_is_unhealthy_where_tls_is_set(holding):
    holding(*issued("evc"))
    with Host(node_type()) as host:
        assert probe.main([str(host.address)]) == 1
