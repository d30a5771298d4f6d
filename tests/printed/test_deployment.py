"""The commands of docs/deployment.md, and those of the README that start containers."""

import json
import os
import shutil
import ssl
import tempfile
from contextlib import closing

import pytest
import yaml

from tests.bench.support import node_process
from tests.checkout import ROOT, examples, files
from tests.commands import until
from tests.compose.image import build_arguments, connect, is_root_on_debian
from tests.printed.shell import PATIENCE_S, Shell, assert_free
from tests.service.harness import Api, scenario

PAGE = ROOT / "docs/deployment.md"
PRINTED = {heading: "".join(blocks) for heading, blocks in examples(PAGE, "sh").items()}
PROFILE = "Depot unit"
URL = "http://127.0.0.1:8080"
# Long enough to be cancelled in the middle.
ENDLESS = scenario(runs=40, wait_s=3000) + "start: {speed: 40 km/h}\n"


@pytest.fixture(scope="module")
def engine():
    with closing(connect()) as engine:
        yield engine


@pytest.fixture(scope="module")
def copy(engine, tmp_path_factory):
    shell = Shell(tmp_path_factory.mktemp("deployment"), files())
    (shell.folder / "device.yaml").write_text(f"name: {PROFILE}\nnid_engine: 1234\n")
    (shell.folder / "device.yaml").chmod(0o644)
    yield shell
    shell.run("docker compose --profile job down --volumes --rmi local")


@pytest.fixture
def shell(engine, copy):
    if "ETCS_LAB_BASE_IMAGE" not in copy.variables:
        copy.variables |= build_arguments(engine, copy.folder)
    assert_free(8080)
    yield copy
    copy.run("docker compose down --timeout 1; rm -rf out report.html docker-compose.override.yml")


def containers(engine, shell):
    return engine.containers.list(filters={"label": f"com.docker.compose.project={shell.folder.name}"})


def services(engine, shell):
    return sorted(each.labels["com.docker.compose.service"] for each in containers(engine, shell))


def token(shell):
    return shell.run("docker compose exec -T orchestrator token").strip()


def result(folder):
    found = json.loads((folder / "result.json").read_text())
    assert all((folder / "traces" / run["trace"]).stat().st_size for run in found["runs"] if run["trace"])
    assert (folder / "junit.xml").stat().st_uid == os.getuid()
    return found


def leftovers(engine):
    things = [*engine.containers.list(all=True), *engine.networks.list(), *engine.volumes.list()]
    names = [each.name for each in things] + [tag for image in engine.images.list() for tag in image.tags]
    return {name for name in names if name.startswith("etcs-ci-")}


def test_no_section_has_commands_without_a_test():
    tested = {"Without an image registry", "docker compose", "Replicas", "TLS", "In CI", "Your device in CI"}
    assert PRINTED.keys() - tested == {"Docker Swarm"}  # It needs a registry, and changes the engine.


def test_without_an_image_registry(engine, copy):
    """It comes first, and the others use what it builds."""
    if not is_root_on_debian():
        pytest.skip("these commands are for root on Debian")
    said = copy.run(PRINTED["Without an image registry"] + "env | grep ^ETCS_LAB_ >exported")
    assert engine.images.list(f"{copy.folder.name}-evc"), said
    copy.variables |= dict(line.split("=") for line in (copy.folder / "exported").read_text().split())


def test_the_first_lines(engine, shell):
    assert "0 fail, 0 inconclusive, 0 error" in shell.run(PRINTED["docker compose"])
    assert "9a.1.0" in (shell.folder / "report.html").read_text()
    assert services(engine, shell) == []


def test_replicas_with_a_profile_and_a_given_token(engine, shell):
    (override,) = examples(PAGE, "yaml")["A device profile"]
    (shell.folder / "docker-compose.override.yml").write_text(override)
    shell.run(PRINTED["Replicas"], ETCS_LAB_TOKEN="a-token-of-my-own")
    assert [services(engine, shell).count(name) for name in ("evc", "odometry", "rbc")] == [3, 2, 1]
    assert token(shell) == "a-token-of-my-own"
    with Api(URL, "a-token-of-my-own") as api:
        ended = api.ended(api.submit(select=["5100400.7"]))
    assert (ended["profile"]["name"], {run["verdict"] for run in ended["runs"]}) == (PROFILE, {"pass"})


def test_tls(engine, shell):
    assert "0 fail, 0 inconclusive, 0 error" in shell.run(PRINTED["TLS"])
    started = {each.labels["com.docker.compose.service"]: each for each in containers(engine, shell)}
    assert [each.attrs["State"]["Health"]["Status"] for each in started.values()] == ["healthy"] * 7
    published = [port for each in started.values() for ports in each.ports.values() for port in ports or ()]
    assert published == [{"HostIp": "127.0.0.1", "HostPort": "8080"}]
    with Api(URL.replace("http", "https"), token(shell), verify=_trust(shell)) as api:
        assert [node["state"] for node in api.get("/v1/nodes").json()["nodes"]] == ["ready"] * 6
    assert started["evc"].exec_run("ls /run/secrets").output.split() == [b"ca.pem", b"own.key", b"own.pem"]
    probe = "python3 -m etcs_node.probe evc:50051"
    assert started["rbc"].exec_run(probe).exit_code == 0
    assert started["rbc"].exec_run(f"env -i /opt/etcs-lab/bin/{probe}").exit_code == 1


def _trust(shell):
    return ssl.create_default_context(cafile=shell.folder / "pki/ca.pem")


def test_in_ci_and_the_report_job_of_the_pipeline(engine, shell):
    before = leftovers(engine)
    shell.run(PRINTED["In CI"])
    shards = [result(shell.folder / "out" / name) for name in "12"]
    assert [shard["profile"]["name"] for shard in shards] == [PROFILE] * 2
    assert all(any(node["address"].startswith("evc:") for node in shard["nodes"]) for shard in shards)
    assert "my.late-ack" in (shell.folder / "report.html").read_text()
    assert leftovers(engine) == before

    shell.run(_script(shell, "etcs-report"))
    merged = json.loads((shell.folder / "out/result.json").read_text())
    assert len(merged["runs"]) == sum(len(shard["runs"]) for shard in shards)
    assert {run["case"] for run in merged["runs"]} >= {"9a.1.0", "my.late-ack"}


def _script(shell, job):
    return "\n".join(yaml.safe_load((shell.folder / "deploy/gitlab-ci.yml").read_text())[job]["script"])


def test_a_shard_of_the_pipeline_fails_with_its_device(shell):
    arguments = "5100400.7 --fault level-brake-after-3s"
    job = _script(shell, "etcs-shard")
    shell.run(job, status=1, CI_NODE_INDEX="2", CI_NODE_TOTAL="2", ETCS_ARGUMENTS=arguments)
    assert {run["verdict"] for run in result(shell.folder / "out/2")["runs"]} == {"fail"}


def test_your_device_in_ci(shell):
    assert_free(50051)
    with node_process("evc", "--max-runs", 1, listen="127.0.0.1:50051"):
        shell.run(PRINTED["Your device in CI"])
    found = result(shell.folder / "out/evc")
    assert [node["address"] for node in found["nodes"] if node["under_test"]] == ["127.0.0.1:50051"]
    assert (found["profile"]["name"], [run["verdict"] for run in found["runs"]]) == (PROFILE, ["pass"] * 2)


def test_a_job_takes_private_files_from_anywhere(shell, tmp_path):
    home, bench, cases = (tmp_path / name for name in ("my project", "bench", "cases"))
    for folder in (home, bench, cases):
        folder.mkdir(mode=0o700)
    shutil.copy(shell.folder / "device.yaml", bench)
    (bench / "device.yaml").chmod(0o600)
    (cases / "one.yaml").write_text(scenario("mine.1"))
    (tmp_path / "two.yaml").write_text(scenario("mine.2"))
    (home / "link.yaml").symlink_to(tmp_path / "two.yaml")
    with node_process("evc") as device:
        (bench / "lab.yaml").write_text(f"nodes: {{evc: '{device.address}'}}\nprofile: device.yaml\n")
        arguments = f"../cases link.yaml --lab={bench}/lab.yaml --html report.html"
        shell.run(f"{shell.folder}/deploy/ci-shard.sh 1/1 out {arguments}", cwd=home)
    found = result(home / "out")
    assert (found["profile"]["name"], [run["case"] for run in found["runs"]]) == (
        PROFILE,
        ["mine.1", "mine.2"],
    )
    assert "mine.2" in (home / "report.html").read_text()


def test_a_job_takes_a_file_from_a_folder_that_the_container_has_too(shell):
    with tempfile.NamedTemporaryFile("w", dir="/tmp", suffix=".yaml") as file:
        print(scenario("mine.1"), file=file, flush=True)
        job = f"{shell.folder}/deploy/ci-shard.sh 1/1 {shell.folder}/out {os.path.basename(file.name)}"
        shell.run(f"{job} --in-process", cwd="/tmp")
    assert [run["case"] for run in result(shell.folder / "out")["runs"]] == ["mine.1"]


def test_a_job_that_cannot_be_built_blames_no_device(shell):
    shell.run("deploy/ci-shard.sh 1/1 out --in-process", status=2, ETCS_LAB_BASE_IMAGE="not an image")


def test_a_cancelled_job_hands_in_its_result_and_leaves_nothing(engine, shell):
    before = leftovers(engine)
    (shell.folder / "first.yaml").write_text(scenario("a.first"))
    (shell.folder / "long.yaml").write_text(ENDLESS)
    with shell.started("exec deploy/ci-shard.sh 1/1 out first.yaml long.yaml --in-process --jobs 1") as job:
        until(lambda: "PASS" in job.said() or job.poll() is not None, PATIENCE_S)
        job.terminate()
        assert job.wait(PATIENCE_S) == 143, job.said()
    assert result(shell.folder / "out")["state"] == "interrupted"
    assert leftovers(engine) == before


def test_docker_accepts_the_stack_of_the_swarm(copy):
    deploy = PRINTED["Docker Swarm"].splitlines()[-1]
    stack = yaml.safe_load(copy.run(deploy.replace("stack deploy", "stack config").removesuffix(" etcs")))
    assert stack["services"]["evc"]["deploy"]["replicas"] == 2


def test_the_containers_of_the_readme(engine, shell):
    blocks = [block for blocks in examples(ROOT / "README.md", "sh").values() for block in blocks]
    (command,) = [line for line in "".join(blocks).splitlines() if line.startswith("docker")]

    def healthy():
        return sum(each.attrs["State"]["Health"]["Status"] == "healthy" for each in containers(engine, shell))

    with shell.started(command) as compose:
        until(lambda: compose.poll() or ("etcs-lab serves" in compose.said() and healthy() == 7), PATIENCE_S)
        with Api(URL, token(shell)) as api:
            assert api.get("/v1/campaigns").status_code == 200
