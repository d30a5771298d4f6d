"""The files that a campaign leaves behind."""

import os
import shutil
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from etcs_orchestrator.text.errors import InputError

if TYPE_CHECKING:
    from etcs_orchestrator.results import CampaignResult


def make_folder(folder: Path, option: str) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"{option}: {folder} is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"{option}: cannot make the folder {folder}: {error.strerror}") from None
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{option}: cannot write in the folder {folder}")


def _is_special(path: Path) -> bool:
    """Such as /dev/stdout, a link or a named pipe: to be written to, never replaced."""
    return path.is_symlink() or (path.exists() and not path.is_file())


def _identity(path: str | Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def _pour(path: Path, content: bytes | bytearray | Iterator[bytes]) -> None:
    with path.open("wb") as file:
        file.writelines([content] if isinstance(content, bytes | bytearray) else content)


def store(path: Path, content: bytes | bytearray | Iterator[bytes]) -> None:
    """An earlier file stays whole if the disk fills up."""
    if _is_special(path):
        _pour(path, content)
        return
    draft = path.with_name(f".etcs-lab-{os.getpid()}-{threading.get_ident()}.tmp")
    try:
        _pour(draft, content)
        try:
            draft.replace(path)
        except PermissionError:
            # Windows replaces no file that a viewer has open, but it may let that be written to.
            shutil.copyfile(draft, path)
    finally:
        draft.unlink(missing_ok=True)


@dataclass(frozen=True)
class Outputs:
    json: Path | None
    junit: Path | None
    html: Path | None

    def _files(self) -> dict[str, Path]:
        named = {"--json": self.json, "--junit": self.junit, "--html": self.html}
        return {option: path for option, path in named.items() if path}

    def prepare(self, inputs: Iterable[str | Path | None] = (), baseline: Path | None = None) -> None:
        """Finds a bad path now, not after an hour of runs."""
        seen = {_identity(path): "an input" for path in inputs if path}
        if baseline:  # Written over, it would accept today's new failures tomorrow.
            seen[_identity(baseline)] = "--baseline"
        for option, path in self._files().items():
            try:
                if path.is_dir():
                    raise InputError(f"{option}: {path} is a folder; name a file")
                if not _is_special(path):
                    make_folder(path.parent, option)
            except OSError as error:
                raise InputError(f"{option}: {path}: {error.strerror}") from None
            if (other := seen.setdefault(_identity(path), option)) != option:
                raise InputError(f"{other} and {option} name the same file, {path}")

    def write(
        self, result: "CampaignResult", traces: Path | None, tell: Callable[[str], None] = lambda _: None
    ) -> None:
        """Tries every file, even if one cannot be written."""
        problems = []
        for option, path in self._files().items():
            try:
                store(path, _render(option, result, traces))
            except OSError as error:
                problems.append(f"{option}: cannot write {path}: {error.strerror}")
            else:
                tell(f"Wrote {path}")
        if problems:
            raise InputError("\n".join(problems))


def _render(option: str, result: "CampaignResult", traces: Path | None) -> Iterator[bytes]:
    if option == "--junit":
        from etcs_orchestrator.results.junit import junit_xml

        yield junit_xml(result)
    elif option == "--html":
        from etcs_orchestrator.report import html_report

        yield html_report(result, traces).encode()
    else:
        # Run by run, so that the whole text is never in memory.
        yield result.model_dump_json(indent=1, exclude={"runs"}).removesuffix("\n}").encode()
        yield b',\n "runs": ['
        for index, run in enumerate(result.runs):
            yield b"%b\n%b" % (b"," if index else b"", run.model_dump_json(indent=1).encode())
        yield b"\n ]\n}\n"
