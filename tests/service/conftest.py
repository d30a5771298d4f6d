from contextlib import ExitStack

import pytest

from tests.service.harness import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Shared, so a test must not count on being alone there."""
    with Server(tmp_path_factory.mktemp("data"), "--in-process") as shared:
        yield shared
        assert "Traceback" not in shared.log()


@pytest.fixture
def api(server):
    return server.api


@pytest.fixture
def start(tmp_path):
    """Starts servers, all on one new data folder."""
    with ExitStack() as stack:
        yield lambda *options, **more: stack.enter_context(Server(tmp_path / "data", *options, **more))
