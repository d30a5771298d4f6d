import pytest

from etcs_orchestrator.bench.config import load_lab
from etcs_orchestrator.text.errors import InputError
from tests.bench.support import certificates

LAB = """\
nodes:
  evc: evc.example:50051
  stm: [a.example:1, "[::1]:2"]
profile: device.yaml
shaped: true
timeout_s: 2.5
"""


@pytest.fixture
def lab_file(tmp_path):
    (tmp_path / "device.yaml").write_text("name: Ours\n")
    return tmp_path / "lab.yaml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_lab_file_with_paths_relative_to_itself(lab_file, encoding):
    files = certificates(lab_file.parent / "pki")
    text = LAB + "TLS: {ca: pki/ca.pem, cert: pki/cert.pem, key: pki/key.pem}\n"
    lab_file.write_text(text, encoding, newline="\r\n")
    config = load_lab(lab_file)
    assert config.nodes == {"evc": ["evc.example:50051"], "stm": ["a.example:1", "[::1]:2"]}
    assert (config.profile.name, config.shaped, config.timeout_s) == ("Ours", True, 2.5)
    assert config.tls.key == files["key"].read_bytes()
    assert "PRIVATE" not in repr(config)


def test_options_override_the_file_and_the_file_the_environment(lab_file, monkeypatch):
    monkeypatch.setenv("ETCS_LAB_NODES", "evc=env:1, rbc=env:2,rbc=env:3,")
    lab_file.write_text(LAB)
    other = lab_file.with_name("other.yaml")
    other.write_text("name: Other\n")
    config = load_lab(lab_file, ["STM=x:1", "stm=y:1"], other)
    assert config.nodes == {"evc": ["evc.example:50051"], "rbc": ["env:2", "env:3"], "stm": ["x:1", "y:1"]}
    assert config.profile.name == "Other"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "lab.yaml:1: expected a mapping"),
        ("shaped: true\nnode: {}", "lab.yaml:2: unknown key 'node' (closest: 'nodes')"),
        ("nodes:\n  ecv: a:1", "lab.yaml:2: unknown key 'ecv' (closest: 'evc')"),
        ("nodes:\n  evc: a:1\n  EVC: b:1", "'evc' is given twice"),
        # An empty entry must not quietly put the reference EVC in the device's place.
        ("nodes:\n  evc:", "lab.yaml:2: evc: expected 1 to 64"),
        ("nodes:\n  evc: []", "lab.yaml:2: evc: expected 1 to 64"),
        ("nodes:\n  stm:\n  - a:1\n  - b", "lab.yaml:4: stm: 'b' is not HOST:PORT"),
        ("tls: {ca: a.pem}", "lab.yaml:1: tls: mutual TLS also needs cert and key"),
        ("tls: {ca: a.pem, cert: a.pem, key: a.pem}", "a.pem: No such file"),
        ("profile: absent.yaml", "lab.yaml:1: profile: there is no file"),
        ("shaped: off", "lab.yaml:1: shaped: expected true or false"),
        ("timeout_s: 0", "lab.yaml:1: timeout_s: expected a number"),
    ],
)
def test_a_bad_lab_file_is_refused_with_line_and_cause(lab_file, text, message):
    lab_file.write_text(text)
    with pytest.raises(InputError) as error:
        load_lab(lab_file)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("option", "message"),
    [("evc", "not KIND=HOST:PORT"), ("ecv=a:1", "closest: 'evc'"), ("evc=a", "not HOST:PORT")],
)
def test_a_bad_node_option(option, message):
    with pytest.raises(InputError, match=f"--node: .*{message}"):
        load_lab(None, [option])
