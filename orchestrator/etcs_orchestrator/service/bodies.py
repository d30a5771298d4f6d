"""Request bodies: limited in size and time, and read whatever their encoding and declared media type."""

import asyncio
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from starlette.requests import ClientDisconnect, Request

from etcs_orchestrator.service import limits
from etcs_orchestrator.service.errors import TooLarge, TooSlow
from etcs_orchestrator.text.errors import InputError, closest
from etcs_orchestrator.text.slips import json_cause
from etcs_orchestrator.text.textfile import MAX_BYTES, decode_text

Model = TypeVar("Model", bound=BaseModel)


async def read_body(request: Request, limit: int = MAX_BYTES) -> bytes:
    too_large = TooLarge(f"the body is larger than the limit of {limit >> 20} MiB")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    clock = asyncio.get_running_loop().time
    began = clock()
    try:
        async with asyncio.timeout(limits.BODY_SILENCE_S) as timeout:
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise too_large
                earned = min(clock(), began + len(body) / limits.MIN_BODY_RATE)
                timeout.reschedule(earned + limits.BODY_SILENCE_S)
    except TimeoutError:
        raise TooSlow(f"the body came too slowly: {len(body)} bytes in {clock() - began:.0f} s") from None
    except ClientDisconnect:
        raise InputError("the connection ended before the body did") from None
    return bytes(body)


def parse_body(model: type[Model], body: bytes) -> Model:
    text = decode_text(body, "body", len(body))
    try:
        return model.model_validate_json(text)
    except ValidationError as invalid:
        error = invalid.errors()[0]
        place = ".".join(map(str, error["loc"]))[:200] or "body"
        if error["type"] == "extra_forbidden":
            raise InputError(f"unknown key '{place}'{closest(place, model.model_fields)}") from None
        raise InputError(f"{place}: {json_cause(text, error['msg'])}") from None


def documented(schemas: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """The OpenAPI entry, by media type, of a body that the route reads itself."""
    content = {media_type: {"schema": schema} for media_type, schema in schemas.items()}
    return {"requestBody": {"required": True, "content": content}}
