"""/v1/campaigns"""

import asyncio
import hashlib
import threading
import time
from collections.abc import AsyncIterator
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import FileResponse, HTMLResponse, StreamingResponse

from etcs_orchestrator.report import html_report
from etcs_orchestrator.results.junit import junit_xml
from etcs_orchestrator.service.bodies import documented, parse_body, read_body
from etcs_orchestrator.service.errors import NotFound, StorageError
from etcs_orchestrator.service.library import Library
from etcs_orchestrator.service.limits import MAX_CAMPAIGN_BYTES, MAX_INTEGER, MAX_PAGE, MAX_RUNS
from etcs_orchestrator.service.models import (
    UNFINISHED,
    Campaign,
    CampaignPage,
    CampaignRequest,
    CampaignSummary,
)
from etcs_orchestrator.service.runner import Runner
from etcs_orchestrator.service.store import Store

POLL_S = 0.1
MAX_POLLS_PER_S = 40  # Of all listeners together: each poll takes time from the campaign.
KEEP_ALIVE_S = 5


async def _body(request: Request) -> bytes:
    return await read_body(request, MAX_CAMPAIGN_BYTES)


def _gives(media_type: str) -> dict[str, Any]:
    return {"response_class": Response, "responses": {200: {"content": {media_type: {}}}}}


async def _events(
    store: Store, runner: Runner, campaign: str, after: int, turn: asyncio.Lock
) -> AsyncIterator[str]:
    """Read from the store, so that a slow or returning listener misses nothing and costs no memory."""
    told, told_at = None, time.monotonic()
    while not runner.stopping:
        try:
            runs, progress = await run_in_threadpool(store.news, campaign, after)
        except (NotFound, StorageError):  # A client that comes back is told why.
            return
        if runs:
            yield "".join(f"event: run\nid: {number}\ndata: {run}\n\n" for number, run in runs)
            after = runs[-1][0]
        if after < progress.done:
            continue
        if progress != told or time.monotonic() - told_at > KEEP_ALIVE_S:
            yield f"event: state\ndata: {progress.model_dump_json()}\n\n" if progress != told else ":\n\n"
            told, told_at = progress, time.monotonic()
        if progress.state not in UNFINISHED:
            return
        await asyncio.sleep(POLL_S - 1 / MAX_POLLS_PER_S)
        async with turn:
            await asyncio.sleep(1 / MAX_POLLS_PER_S)


def campaign_routes(store: Store, library: Library, runner: Runner) -> APIRouter:
    router = APIRouter(prefix="/campaigns", tags=["campaigns"])
    reporting = threading.Lock()  # A report is large; making one at a time bounds the memory.
    turn = asyncio.Lock()

    @router.post(
        "",
        status_code=202,
        openapi_extra=documented({"application/json": CampaignRequest.model_json_schema()}),
    )
    def submit_campaign(
        body: Annotated[bytes, Depends(_body)],
        response: Response,
        idempotency_key: Annotated[str, Header(max_length=200)] = "",
    ) -> CampaignSummary:
        request = parse_body(CampaignRequest, body)
        key = idempotency_key or None
        digest = hashlib.sha256(request.model_dump_json(exclude_defaults=True).encode()).hexdigest()
        campaign = store.admit(key, digest) or store.add(library.order(request), key, digest)
        summary = store.summary(campaign)
        runner.wake()
        response.headers["Location"] = f"/v1/campaigns/{campaign}"
        return summary

    @router.get("")
    def list_campaigns(
        limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = 50,
        offset: Annotated[int, Query(ge=0, le=MAX_INTEGER)] = 0,
    ) -> CampaignPage:
        return store.page(limit, offset)

    @router.get("/{id}", response_model=Campaign)
    def get_campaign(id: str) -> Response:
        return Response(store.result(id).model_dump_json(), media_type="application/json")

    @router.post("/{id}/cancel")
    def cancel_campaign(id: str) -> CampaignSummary:
        runner.cancel(id)
        return store.summary(id)

    @router.delete("/{id}", status_code=204)
    def delete_campaign(id: str) -> None:
        runner.delete(id)

    @router.get("/{id}/events", **_gives("text/event-stream"))
    def follow_campaign(id: str, last_event_id: Annotated[int, Header(ge=0, le=MAX_RUNS)] = 0) -> Response:
        store.news(id, last_event_id)
        return StreamingResponse(
            _events(store, runner, id, last_event_id, turn),
            media_type="text/event-stream",
            headers={"X-Accel-Buffering": "no"},
        )

    @router.get("/{id}/junit.xml", **_gives("application/xml"))
    def get_junit(id: str) -> Response:
        return Response(junit_xml(store.result(id)), media_type="application/xml")

    @router.get("/{id}/report.html", **_gives("text/html"))
    def get_report(id: str) -> Response:
        with reporting:
            return HTMLResponse(html_report(store.result(id), store.traces(id)))

    @router.get("/{id}/runs/{run:path}/trace", **_gives("application/x-ndjson"))
    def get_trace(id: str, run: str) -> Response:
        return FileResponse(store.trace(id, run), media_type="application/x-ndjson")

    @router.get("/{id}/runs/{run:path}/log", **_gives("text/plain"))
    def get_log(id: str, run: str) -> Response:
        path = store.log(id, run)
        return Response(path.read_bytes() if path else b"", media_type="text/plain")

    return router
