"""Data folders with made-up campaigns, and the service in this process."""

import asyncio
from contextlib import closing, contextmanager

import httpx

from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign.runner import Options
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.service.app import create_app
from etcs_orchestrator.service.database import Database
from etcs_orchestrator.service.library import Library
from etcs_orchestrator.service.runner import Runner
from etcs_orchestrator.service.store import Order, Store


@contextmanager
def opened(folder):
    with closing(Database(folder)) as database:
        yield Store(database, folder)


class _Direct(httpx.BaseTransport):
    def __init__(self, app):
        self._app = httpx.ASGITransport(app)

    def handle_request(self, request):
        async def exchange():
            answer = await self._app.handle_async_request(request)
            content = b"".join([chunk async for chunk in answer.aiter_raw()])
            return httpx.Response(answer.status_code, headers=answer.headers, content=content)

        return asyncio.run(exchange())


@contextmanager
def service(folder):
    with opened(folder) as store, Bench(LabConfig(), in_process=True) as bench:
        library = Library(store._database)
        runner = Runner(store, library, bench, Options(), "digest")
        runner.start()
        try:
            app = create_app(store, library, runner, bench, None, [])
            with httpx.Client(base_url="http://localhost", transport=_Direct(app)) as api:
                yield api
        finally:
            runner.join()


def passed_run(name):
    return RunResult(
        id=name, case=name, level="L0", mode="SB", under_test="evc", verdict="pass", trace=f"{name}.jsonl"
    )


def ended_campaign(store, runs=1, trace=b"{}\n", state="finished"):
    names = [f"run-{number}" for number in range(runs)]
    campaign = store.add(Order("", 0, names, ["text"]), None, "digest")
    store.start(campaign, "digest", "")
    for position, name in enumerate(names):
        (store.make_traces_folder(campaign) / f"{name}.jsonl").write_bytes(trace)
        store.add_run(campaign, position, passed_run(name))
    if state != "running":
        store.end(campaign, state)
    return campaign
