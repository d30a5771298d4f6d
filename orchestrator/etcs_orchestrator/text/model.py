"""The base of every model that users write by hand, and its errors as `file:line: cause`."""

from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from etcs_orchestrator.text.characters import without_zero_width
from etcs_orchestrator.text.errors import closest
from etcs_orchestrator.text.numerals import TWO_READINGS, both_readings
from etcs_orchestrator.text.yamlfile import Document, Written, as_text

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
    wanted = "".join(without_zero_width(str(value)).split()).lower()
    for candidate in choices:
        if candidate.lower() == wanted:
            return candidate
    hint = closest(value, choices) or f" (one of {', '.join(choices)})"
    raise ValueError(f"unknown {what} '{value}'{hint}")


@cache
def _keys(model: type[BaseModel]) -> list[str]:
    return [field.alias or name for name, field in model.model_fields.items()]


def _is_whole(model: type[BaseModel], name: str) -> bool:
    """For such a field, pydantic would take `4.000` as 4."""
    return name in model.model_fields and model.model_fields[name].annotation in (int, int | None)


class Model(BaseModel):
    """Keys are read in any letter case, and an unknown one is refused with a suggestion."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    @classmethod
    def _other_key(cls, key: str, known: list[str]) -> str:
        hint = closest(key, known) or f" (one of {', '.join(known)})"
        if " " in key and not hint.startswith(" (closest"):
            hint += "; between braces, put a text that holds a comma in quotes"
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
            if type(value) is Written and TWO_READINGS.fullmatch(value.text) and _is_whole(cls, name):
                raise BadKey(
                    f"'{key}' is given as {value.text}, which may mean {both_readings(value.text)}", key
                )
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
    found = "nothing" if error["input"] is None else f"'{as_text(error['input'])!s:.60}'"
    subject = f"'{key}'" if key else "the file"
    raise document.error(place, f"{subject} {wanted.removeprefix('Input ')}; found {found}")
