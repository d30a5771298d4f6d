"""The base of every model that users write by hand, and its errors as `file:line: cause`."""

from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from etcs_orchestrator.text.errors import closest
from etcs_orchestrator.text.yamlfile import Document, as_text

T = TypeVar("T")
M = TypeVar("M", bound=BaseModel)


class BadKey(ValueError):
    """A mistake below the value being validated, so that the error gets the line of that key."""

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.place = place


def listed(value: Any) -> list[Any]:
    return [] if value is None else value if isinstance(value, list) else [value]


Many = Annotated[list[T], BeforeValidator(listed)]
Text = Annotated[str, BeforeValidator(as_text)]


def choice(value: Any, what: str, choices: tuple[str, ...]) -> str:
    """The choice that `value` spells, whatever its letter case and spacing."""
    wanted = "".join(str(value).split()).lower()
    for candidate in choices:
        if candidate.lower() == wanted:
            return candidate
    hint = closest(value, choices) or f" (one of {', '.join(choices)})"
    raise ValueError(f"unknown {what} '{value}'{hint}")


@cache
def _keys(model: type[BaseModel]) -> list[str]:
    return [field.alias or name for name, field in model.model_fields.items()]


class Model(BaseModel):
    """Keys are read in any letter case, and an unknown one is refused with a suggestion."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    @classmethod
    def _other_key(cls, key: str, known: list[str]) -> str:
        hint = closest(key, known) or f" (one of {', '.join(known)})"
        raise BadKey(f"unknown key '{key}'{hint}", key)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = _keys(cls)
        clean = {}
        for key, value in data.items():
            name = key.lower() if key.lower() in known else cls._other_key(key, known)
            if name in clean:
                raise BadKey(f"'{name}' is given twice", key)
            clean[name] = value
        return clean


def load(model: type[M], document: Document) -> M:
    try:
        return model.model_validate(document.data)
    except ValidationError as invalid:
        error = invalid.errors()[0]
    place = list(error["loc"])
    cause = error.get("ctx", {}).get("error")
    key = next((part for part in reversed(place) if isinstance(part, str)), None)
    if isinstance(cause, Exception):
        raise document.error([*place, *getattr(cause, "place", ())], str(cause))
    if error["type"] == "missing":
        raise document.error(place, f"'{key}' is missing")
    wanted = "should be a mapping of keys to values" if "dict" in error["msg"] else error["msg"]
    found = "nothing" if error["input"] is None else f"'{error['input']!s:.60}'"
    subject = f"'{key}'" if key else "the file"
    raise document.error(place, f"{subject} {wanted.removeprefix('Input ')}; found {found}")
