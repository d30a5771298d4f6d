"""The curves of a case as plain data, and as a table to read."""

from math import isfinite
from typing import Any

from etcs_evc.curves import Motion, Steps
from etcs_orchestrator.curves.case import Case

_COLUMNS = ("ebd", "sbd", "gui", "ebi", "sbi1", "sbi2", "w", "p", "i")


def locations(case: Case, speed: float) -> dict[str, float]:
    """Where each curve and limit has a speed. Of the EOA's and the SvL's, the first counts."""
    found: dict[str, float] = {}
    for way in case.approaches:
        limits = way.limits(Motion(speed, case.acceleration, case.v_ura))
        own = {"w": limits.w, "p": limits.p, "i": limits.i}
        if way.target.kind == "eoa":
            own |= {"sbd": way.curve.location(speed), "sbi1": limits.sbi}
        else:
            own |= {"ebd": way.curve.location(speed), "ebi": limits.ebi, "sbi2": limits.sbi}
        if way.gui:
            own["gui"] = way.gui.location(speed)
        found |= {name: min(at, found.get(name, at)) for name, at in own.items()}
    return {name: found[name] for name in _COLUMNS if name in found}


def pre_indication(case: Case) -> float:
    return min(case.plan.pre_indications[way] for way in case.approaches)


def _rounded(value: float) -> float | None:
    return round(value, 2) + 0.0 if isfinite(value) else None


def _steps(steps: Steps) -> list[list[float]]:
    return [[round(start, 3), round(value, 6)] for start, value in steps]


def tabulate(case: Case) -> dict[str, Any]:
    """What `--json` prints. A location that does not exist is None."""
    train, release = case.plan.braking.train, case.plan.release
    t_emergency, t_service = train.build_up_times(case.target.speed)
    result = {
        "model": {
            "a_brake_emergency": _steps(train.a_brake_emergency()),
            "a_brake_service": _steps(train.a_brake_service()),
            "t_brake_emergency": round(t_emergency, 4),
            "t_brake_service": round(t_service, 4),
            "t_be": round(case.approaches[0].times.t_be, 4),
        },
        "curves": [
            {"speed": speed} | {name: _rounded(at) for name, at in locations(case, speed).items()}
            for speed in case.speeds
        ],
        "pre_indication": _rounded(pre_indication(case)),
    }
    if release:
        start = min(release.start_by_sbd, release.start_by_ebd)
        return result | {"release_speed": _rounded(release.speed), "rsm_start": _rounded(start)}
    return result


def title(case: Case) -> str:
    target = case.target
    if target.kind == "eoa":
        return f"EOA at {target.location:.10g} m, SvL at {case.approaches[0].target.location:.10g} m"
    name = "LOA" if target.kind == "loa" else "Speed decrease"
    return f"{name} at {target.location:.10g} m, to {target.speed:g} km/h"


def _metres(value: float | None) -> str:
    return "none" if value is None else f"{value:.1f}"


def table(case: Case) -> str:
    result = tabulate(case)
    model = result["model"]
    lines = [title(case)]
    for brake in ("emergency", "service"):
        steps = ", ".join(f"{a:.3f} from {start:.4g} km/h" for start, a in model[f"a_brake_{brake}"])
        lines.append(
            f"{brake.capitalize()} brake: builds up in {model[f't_brake_{brake}']:.2f} s; m/s² {steps}"
        )
    names = list(locations(case, 0))
    lines += ["", "Locations in m", f"{'km/h':>6}" + "".join(f"{name.upper():>10}" for name in names)]
    for row in result["curves"]:
        lines.append(f"{row['speed']:>6g}" + "".join(f" {_metres(row[name]):>9}" for name in names))
    lines += ["", f"Pre-indication location: {_metres(result['pre_indication'])}"]
    if "release_speed" in result:
        lines.append(f"Release speed: {result['release_speed']:.1f} km/h")
        lines.append(f"Start of release speed monitoring: {_metres(result['rsm_start'])}")
    if any(at is None for row in result["curves"] for at in row.values()):
        lines.append(
            "Where a location is 'none', the brakes cannot slow the train from that speed on this track."
        )
    return "\n".join(lines)
