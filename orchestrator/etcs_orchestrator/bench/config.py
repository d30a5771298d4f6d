"""Which nodes make up the lab: from the lab file, the environment and the command line."""

import contextlib
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

from etcs_node.programs import DEFAULT_PROCESSES, MAX_PROCESSES, Program
from etcs_node.transport import TLS_VARIABLES, Address, Tls
from etcs_orchestrator.bench.reference import KINDS, parse_kind
from etcs_orchestrator.scenario.profile import DeviceProfile, parse_profile
from etcs_orchestrator.text import yamlfile
from etcs_orchestrator.text.errors import InputError, closest
from etcs_orchestrator.text.textfile import read_text

NODES_VARIABLE = "ETCS_LAB_NODES"
MAX_ADDRESSES = 64

_TLS_KEYS = ("ca", "cert", "key")
_PROGRAM_KEYS = ("exec", "name", "version", "max_runs", "takes_orders")


class LabConfig(BaseModel):
    """A kind that has no address and no program is played by a local reference node."""

    model_config = ConfigDict(extra="forbid")

    nodes: dict[str, list[str]] = {}
    programs: dict[str, Program] = {}
    tls: Tls | None = None
    profile: DeviceProfile = DeviceProfile()
    shaped: bool = False
    timeout_s: float = 7  # For one answer of a node.

    @property
    def named(self) -> dict[str, str]:
        """The kinds that the user has named a node for, each with its addresses or its command."""
        addresses = {kind: ", ".join(addresses) for kind, addresses in self.nodes.items()}
        return addresses | {kind: f"`{program}`" for kind, program in self.programs.items()}


class _LabFile:
    def __init__(self, path: Path) -> None:
        self._folder = path.parent
        self._document = yamlfile.parse(read_text(path), str(path))
        self._programs: dict[str, Program] = {}

    def _entries(self, data: Any, place: list[str], known: Iterable[str]) -> dict[str, tuple[Any, list[str]]]:
        """Each key in lower case, with its value and place."""
        keys = ", ".join(known)
        if not isinstance(data, dict):
            raise self._document.error(place, f"expected a mapping with the keys {keys}")
        entries = {}
        for key, value in data.items():
            here = [*place, key]
            if key.lower() not in known:
                raise self._document.error(here, f"unknown key '{key}'{closest(key, known)}; keys are {keys}")
            if key.lower() in entries:
                raise self._document.error(here, f"'{key.lower()}' is given twice")
            entries[key.lower()] = (value, here)
        return entries

    def _path(self, value: Any, place: list[str]) -> Path:
        if not isinstance(value, str) or not value.strip() or "\0" in value:
            raise self._document.error(place, f"{place[-1]}: expected the path of a file")
        return self._folder / os.path.expanduser(value.strip())

    def _addresses(self, value: Any, place: list[str]) -> list[str]:
        items = value if isinstance(value, list) else [value]
        if value is None or not 1 <= len(items) <= MAX_ADDRESSES:
            raise self._document.error(place, f"{place[-1]}: expected 1 to {MAX_ADDRESSES} of HOST:PORT")
        addresses = []
        for index, item in enumerate(items):
            try:
                addresses.append(str(Address.parse(str(item))))
            except ValueError as error:
                raise self._document.error([*place, index], f"{place[-1]}: {error}") from None
        return addresses

    def _nodes(self, value: Any, place: list[str]) -> dict[str, list[str]]:
        nodes = {}
        for kind, (node, here) in self._entries(value, place, KINDS).items():
            if isinstance(node, dict):
                self._programs[kind] = self._program(kind, node, here)
            else:
                nodes[kind] = self._addresses(node, here)
        return nodes

    def _program(self, kind: str, value: Any, place: list[str]) -> Program:
        entries = self._entries(value, place, _PROGRAM_KEYS)
        if "exec" not in entries:
            raise self._document.error(place, f"{kind}: expected HOST:PORT, or 'exec' with a command")
        command, at_command = entries["exec"]
        if isinstance(command, list):
            command = [self._text(word, at_command) for word in command]
        else:
            command = self._text(command, at_command)
        texts = {key: self._text(*entries[key]) for key in ("name", "version") if key in entries}
        max_runs = self._max_runs(*entries["max_runs"]) if "max_runs" in entries else DEFAULT_PROCESSES
        takes_orders = "takes_orders" in entries and self._flag(*entries["takes_orders"])
        try:
            return Program.find(
                kind, command, self._folder, max_runs=max_runs, takes_orders=takes_orders, **texts
            )
        except ValueError as error:
            raise self._document.error(at_command, f"exec: {error}") from None

    def _text(self, value: Any, place: list[str]) -> str:
        if not isinstance(text := yamlfile.as_text(value), str):
            raise self._document.error(place, f"{place[-1]}: expected text; put it in quotes")
        return text

    def _max_runs(self, value: Any, place: list[str]) -> int:
        with contextlib.suppress(ValueError):
            if 1 <= (number := int(str(value))) <= MAX_PROCESSES:
                return number
        raise self._document.error(place, f"max_runs: expected a whole number from 1 to {MAX_PROCESSES}")

    def _tls(self, value: Any, place: list[str]) -> Tls | None:
        paths = {key: self._path(*entry) for key, entry in self._entries(value, place, _TLS_KEYS).items()}
        if missing := [key for key in _TLS_KEYS if key not in paths]:
            raise self._document.error(place, f"tls: mutual TLS also needs {' and '.join(missing)}")
        try:
            return Tls.read(**paths)
        except ValueError as error:
            raise self._document.error(place, f"tls: {error}") from None

    def _profile(self, value: Any, place: list[str]) -> DeviceProfile:
        path = self._path(value, place)
        if not path.is_file():
            raise self._document.error(place, f"profile: there is no file {path}")
        return _read_profile(path)

    def _flag(self, value: Any, place: list[str]) -> bool:
        if not isinstance(value, bool):
            raise self._document.error(place, f"{place[-1].lower()}: expected true or false")
        return value

    def _timeout(self, value: Any, place: list[str]) -> float:
        with contextlib.suppress(ValueError):
            if 0.1 <= (seconds := float(str(value))) <= 600:
                return seconds
        raise self._document.error(place, "timeout_s: expected a number of seconds from 0.1 to 600")

    def read(self) -> LabConfig:
        readers = {
            "nodes": self._nodes,
            "tls": self._tls,
            "profile": self._profile,
            "shaped": self._flag,
            "timeout_s": self._timeout,
        }
        entries = self._entries(self._document.data, [], readers)
        settings = {key: readers[key](*entry) for key, entry in entries.items()}
        return LabConfig.model_validate({**settings, "programs": self._programs})


def _read_profile(path: Path) -> DeviceProfile:
    return parse_profile(read_text(path), str(path))


def _assignments(items: Iterable[str], origin: str) -> dict[str, list[str]]:
    nodes: dict[str, list[str]] = {}
    for item in items:
        kind, equals, address = item.partition("=")
        try:
            if not equals:
                raise ValueError(f"'{item}' is not KIND=HOST:PORT, such as evc=127.0.0.1:50051")
            nodes.setdefault(parse_kind(kind), []).append(str(Address.parse(address)))
        except (ValueError, InputError) as error:
            raise InputError(f"{origin}: {error}") from None
    return nodes


def load_lab(path: Path | None, nodes: Sequence[str] = (), profile: Path | None = None) -> LabConfig:
    """For each setting and kind of node, an argument overrides the file, and the file the environment."""
    config = _LabFile(path).read() if path else LabConfig()
    inherited = filter(str.strip, os.environ.get(NODES_VARIABLE, "").split(","))
    given = _assignments(nodes, "--node")
    config.programs = {kind: program for kind, program in config.programs.items() if kind not in given}
    addresses = _assignments(inherited, NODES_VARIABLE) | config.nodes | given
    config.nodes = {kind: found for kind, found in addresses.items() if kind not in config.programs}
    if profile:
        config.profile = _read_profile(profile)
    try:
        config.tls = config.tls or Tls.from_environment()
    except ValueError as error:
        raise InputError(f"{', '.join(TLS_VARIABLES)}: {error}") from None
    return config
