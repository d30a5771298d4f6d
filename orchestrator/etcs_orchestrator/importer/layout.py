"""Writes a scenario's data as YAML that a person can read: what fits a line stays on one."""

from typing import Any

import yaml

_WIDTH = 110


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def _flow(value: Any) -> str:
    text = yaml.dump([value], Dumper=_Dumper, default_flow_style=True, sort_keys=False, width=1 << 30)
    return text.strip()[1:-1]


def _fits(value: Any, lead: str) -> str | None:
    line = lead + _flow(value)
    return line if len(line) <= _WIDTH or not (value and isinstance(value, dict | list)) else None


def item(value: Any, indent: str = "  ") -> list[str]:
    if line := _fits(value, f"{indent}- "):
        return [line]
    if not isinstance(value, dict):
        return [f"{indent}- {_flow(value)}"]
    first, *rest = (line for key, part in value.items() for line in entry(key, part, indent + "  "))
    return [f"{indent}- {first.lstrip()}", *rest]


def entry(key: str, value: Any, indent: str = "") -> list[str]:
    if line := _fits(value, f"{indent}{key}: "):
        return [line]
    if isinstance(value, list):
        return [f"{indent}{key}:", *(line for part in value for line in item(part, indent + "  "))]
    return [
        f"{indent}{key}:",
        *(line for name, part in value.items() for line in entry(name, part, indent + "  ")),
    ]


def comment(text: str) -> str:
    return "# " + "".join(sign if sign.isprintable() else "?" for sign in text)
