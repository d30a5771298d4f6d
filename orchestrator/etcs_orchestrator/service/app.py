"""The web application: its routes, its errors and the console's files."""

import asyncio
import mimetypes
import time
from collections.abc import Collection
from functools import cache
from typing import Annotated, Any

from fastapi import APIRouter, Depends, FastAPI, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.responses import JSONResponse
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel

import etcs_wire
from etcs_orchestrator import __version__
from etcs_orchestrator.bench import Bench, NodeStatus
from etcs_orchestrator.console import STATIC_DIR
from etcs_orchestrator.scenario.schema import json_schema
from etcs_orchestrator.service.access import Guard
from etcs_orchestrator.service.bodies import documented, parse_body, read_body
from etcs_orchestrator.service.campaign_routes import campaign_routes
from etcs_orchestrator.service.errors import Refusal
from etcs_orchestrator.service.library import Library
from etcs_orchestrator.service.models import DecodeRequest, Problem
from etcs_orchestrator.service.runner import Runner
from etcs_orchestrator.service.scenario_routes import scenario_routes
from etcs_orchestrator.service.store import Store
from etcs_orchestrator.text.errors import InputError


class Nodes(BaseModel):
    nodes: list[NodeStatus]


async def _decode_request(request: Request) -> DecodeRequest:
    return parse_body(DecodeRequest, await read_body(request))


async def _refuse(_: Request, error: Exception) -> Response:
    detail = str(error)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        detail = f"{first['loc'][-1]}: {first['msg']}"
    if isinstance(error, Refusal):
        return JSONResponse({"detail": detail}, error.status, error.headers)
    return JSONResponse({"detail": detail}, 422)


def _lab_routes(bench: Bench) -> APIRouter:
    router = APIRouter(tags=["lab"])
    schema = cache(json_schema)
    asking = asyncio.Lock()
    last = (-1.0, Nodes(nodes=[]))  # When the nodes were last asked, and what they said.

    @router.get("/nodes")
    async def list_nodes() -> Nodes:
        # Requests that wait together share one handshake, since each opens a channel to every node.
        nonlocal last
        arrived = time.perf_counter()
        async with asking:
            if last[0] < arrived:
                last = time.perf_counter(), Nodes(nodes=await run_in_threadpool(bench.status))
            return last[1]

    @router.get("/schema")
    def get_scenario_schema() -> dict[str, Any]:
        return schema()

    @router.post("/decode", openapi_extra=documented({"application/json": DecodeRequest.model_json_schema()}))
    def decode(request: Annotated[DecodeRequest, Depends(_decode_request)]) -> dict[str, Any]:
        data = etcs_wire.parse_hex(request.hex)
        version = request.system_version or 2
        explained = etcs_wire.explain(request.kind, data, system_version=version)
        return explained | {"tree": etcs_wire.tree(request.kind, data, system_version=version)}

    return router


def create_app(
    store: Store, library: Library, runner: Runner, bench: Bench, token: str | None, hosts: Collection[str]
) -> FastAPI:
    # FastAPI's documentation pages load their scripts from the network, so only /openapi.json is served.
    app = FastAPI(title="etcs-lab", version=__version__, docs_url=None, redoc_url=None)

    @app.get("/healthz", tags=["lab"])
    async def health() -> dict[str, str]:
        if trouble := store.trouble():
            raise HTTPException(503, trouble)
        if not runner.alive():
            raise HTTPException(503, "the campaign queue has stopped; see the server's log")
        return {"status": "ok", "version": __version__}

    problem = {"model": Problem, "description": "Refused; `detail` says why."}
    for router in (_lab_routes(bench), scenario_routes(library), campaign_routes(store, library, runner)):
        app.include_router(
            router,
            prefix="/v1",
            responses={"4XX": problem, "5XX": problem, 507: problem},
            # This only puts the token into the OpenAPI document; Guard checks it.
            dependencies=[Depends(HTTPBearer(auto_error=False))] if token else [],
        )
    # Windows takes these from its registry, where many machines have text/plain. No browser runs that.
    for suffix, media_type in ((".js", "text/javascript"), (".css", "text/css"), (".html", "text/html")):
        mimetypes.add_type(media_type, suffix)
    # As a mount, the console would also take the API's wrong methods and answer 404 for 405.
    app.router.default = StaticFiles(directory=STATIC_DIR, html=True)
    for kind in (InputError, etcs_wire.WireError, RequestValidationError):
        app.add_exception_handler(kind, _refuse)
    app.add_middleware(GZipMiddleware, minimum_size=4096, compresslevel=1)
    app.add_middleware(Guard, token=token, hosts=hosts)
    return app
