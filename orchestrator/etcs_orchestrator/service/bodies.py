"""Request bodies: limited in size, and read whatever their encoding and declared media type."""

from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from starlette.requests import ClientDisconnect, Request

from etcs_orchestrator.service.errors import TooLarge
from etcs_orchestrator.text.errors import InputError, closest
from etcs_orchestrator.text.textfile import MAX_BYTES, decode_text

Model = TypeVar("Model", bound=BaseModel)


async def read_body(request: Request, limit: int = MAX_BYTES) -> bytes:
    too_large = TooLarge(f"the body is larger than the limit of {limit >> 20} MiB")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > limit:
                raise too_large
    except ClientDisconnect:
        raise InputError("the connection ended before the body did") from None
    return bytes(body)


def parse_body(model: type[Model], body: bytes) -> Model:
    try:
        return model.model_validate_json(decode_text(body, "body", len(body)))
    except ValidationError as invalid:
        error = invalid.errors()[0]
        place = ".".join(map(str, error["loc"]))[:200] or "body"
        if error["type"] == "extra_forbidden":
            raise InputError(f"unknown key '{place}'{closest(place, model.model_fields)}") from None
        raise InputError(f"{place}: {error['msg']}") from None


def documented(schemas: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """The OpenAPI entry, by media type, of a body that the route reads itself."""
    content = {media_type: {"schema": schema} for media_type, schema in schemas.items()}
    return {"requestBody": {"required": True, "content": content}}
