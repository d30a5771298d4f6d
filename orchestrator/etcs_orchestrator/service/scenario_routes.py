"""/v1/scenarios"""

from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from etcs_orchestrator.service.bodies import documented, read_body
from etcs_orchestrator.service.library import Library, location
from etcs_orchestrator.service.models import SavedScenario, ScenarioList, ScenarioText
from etcs_orchestrator.text.notices import collected

_BODY = documented({"application/json": {"type": "object"}, "application/yaml": {"type": "object"}})


async def _body(request: Request) -> bytes:
    return await read_body(request)


def scenario_routes(library: Library) -> APIRouter:
    router = APIRouter(prefix="/scenarios", tags=["scenarios"])

    def save(body: bytes, replacing: str | None) -> tuple[SavedScenario, bool]:
        with collected() as notices:
            saved, new = library.save(body, replacing)
        return SavedScenario(**saved.model_dump(), notices=notices), new

    @router.get("")
    def list_scenarios() -> ScenarioList:
        return ScenarioList(items=[*library.describe_all()])

    @router.post("", status_code=201, openapi_extra=_BODY)
    def add_scenario(body: Annotated[bytes, Depends(_body)], response: Response) -> SavedScenario:
        saved, _ = save(body, replacing=None)
        response.headers["Location"] = location(saved.id)
        return saved

    @router.get("/{id}")
    def get_scenario(id: str) -> ScenarioText:
        return library.describe(id)

    @router.put("/{id}", openapi_extra=_BODY, responses={201: {"model": SavedScenario}})
    def put_scenario(id: str, body: Annotated[bytes, Depends(_body)], response: Response) -> SavedScenario:
        saved, new = save(body, replacing=id)
        response.status_code = 201 if new else 200
        return saved

    @router.delete("/{id}", status_code=204)
    def delete_scenario(id: str) -> None:
        library.delete(id)

    return router
