import pytest

from tests.released.history.releases import FIRST, SECOND, Release


@pytest.fixture(scope="session", params=[FIRST, SECOND])
def release(request, tmp_path_factory):
    return Release(request.param, tmp_path_factory.mktemp(request.param))
