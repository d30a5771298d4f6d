"""What a check of the DMI asks about the windows for national data."""

from collections.abc import Callable
from typing import Any

from etcs_orchestrator.scenario.checks import Dmi

_Term = tuple[str, Callable[[Any], bool]]


def _waiting(display: Any) -> list[int]:
    return list(display.get("offer", {}).get("ntcs", ())) if display["window"] == "ntc_selection" else []


def _pages(display: Any) -> list[dict[str, Any]]:
    offer = display.get("offer", {})
    return [*filter(None, [offer.get("ntc_data")]), *offer.get("views", ())]


def _viewed(display: Any) -> list[int]:
    return [page["nid_ntc"] for page in _pages(display)] if display["window"] == "data_view" else []


def _read(page: dict[str, Any], key: str) -> Any:
    return page["title"] if key == "title" else [field[key[:-1]] for field in page["fields"]]


def terms(dmi: Dmi, nid_of: Callable[[str], int]) -> list[_Term]:
    def listed(text: str, of: Callable[[Any], list[int]], nid: int, wanted: bool) -> _Term:
        return f"STM {nid} {'' if wanted else 'not '}{text}", lambda display: (nid in of(display)) == wanted

    def on_page(key: str, wanted: Any) -> _Term:
        nid = nid_of(dmi.ntc)
        return (
            f"{key} {wanted!r} for STM {nid}",
            lambda display: any(
                one["nid_ntc"] == nid and _read(one, key) == wanted for one in _pages(display)
            ),
        )

    found = [
        listed(text, of, nid_of(name), wanted)
        for text, of, names, wanted in (
            ("offered for data entry", _waiting, dmi.waiting, True),
            ("offered for data entry", _waiting, dmi.not_waiting, False),
            ("in the data view", _viewed, dmi.viewed, True),
            ("in the data view", _viewed, dmi.not_viewed, False),
        )
        for name in names
    ]
    page = dmi.ntc_data.model_dump(exclude_none=True) if dmi.ntc_data else {}
    return found + [on_page(key, wanted) for key, wanted in page.items()]


def show(display: Any) -> list[str]:
    pages = [
        f"'{page['title']}' for STM {page['nid_ntc']} with "
        + ("; ".join(f"{field['label']} = {field['value']}" for field in page["fields"]) or "no data")
        for page in _pages(display)
    ]
    return [*(f"STM {nid} offered" for nid in _waiting(display)), *pages]


def pages(display: Any) -> str:
    return ", ".join(show(display)) or f"no national data, in window {display['window']}"
