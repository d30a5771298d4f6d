"""The curves of a case as a drawing of speed over location."""

from math import ceil, floor, isfinite, log10
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from etcs_orchestrator.curves.case import Case
from etcs_orchestrator.curves.table import locations, pre_indication, title

_WIDTH, _HEIGHT = 1000, 560
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 800, 64, 504
_SAMPLES = 150
_GREY = "#555"
#: The name in the legend, the colour and the dashes. Deceleration curves are dashed, and limits solid.
_LINES = {
    "ebd": ("EBD", "#7a0019", "7 4"),
    "sbd": ("SBD", "#0b5cad", "7 4"),
    "gui": ("GUI", "#00796b", "7 4"),
    "ebi": ("EBI, emergency brake", "#d0021b", "none"),
    "sbi1": ("SBI1, service brake", "#0b8fd9", "none"),
    "sbi2": ("SBI2, service brake", "#8e44ad", "none"),
    "w": ("W, warning", "#ef7d00", "none"),
    "p": ("P, permitted speed", "#222", "none"),
    "i": ("I, indication", "#b8a000", "none"),
}


class _Axis(NamedTuple):
    low: float
    high: float
    step: float
    start_px: float
    end_px: float

    def px(self, value: float) -> float:
        return round(
            self.start_px + (value - self.low) / (self.high - self.low) * (self.end_px - self.start_px), 1
        )

    def ticks(self) -> list[float]:
        return [self.low + n * self.step for n in range(round((self.high - self.low) / self.step) + 1)]


def _axis(low: float, high: float, start_px: float, end_px: float) -> _Axis:
    rough = max(high - low, 10) / 10
    step = next(
        n * 10 ** floor(log10(rough)) for n in (1, 2, 5, 10) if n * 10 ** floor(log10(rough)) >= rough
    )
    return _Axis(step * floor(low / step), step * (floor(high / step) + 1), step, start_px, end_px)


def _add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    element = SubElement(
        parent, tag, {key.replace("_", "-"): str(value) for key, value in attributes.items()}
    )
    element.text = text
    return element


def _lines(case: Case) -> dict[str, list[tuple[float, float]]]:
    """Each from its ceiling down to where it is no longer supervised (3.13.10.4)."""
    fixed, target, release = case.plan.braking.fixed, case.target, case.plan.release
    margins = {"ebd": fixed.ebi, "ebi": fixed.ebi, "sbi1": fixed.sbi, "sbi2": fixed.sbi, "w": fixed.warning}
    lines = {}
    for name in locations(case, 0):
        margin, low = margins.get(name), target.speed
        high = margin.above(case.ceiling) if margin else case.ceiling
        if name not in ("ebd", "sbd", "gui", "p"):
            low = release.speed if release else margin.above(low) if margin and target.kind != "eoa" else low
        speeds = [high - (high - low) * n / _SAMPLES for n in range(_SAMPLES + 1)] if low < high else []
        points = [(locations(case, speed)[name], speed) for speed in speeds]
        lines[name] = [point for point in points if isfinite(point[0])]
    return lines


def _marks(case: Case) -> list[tuple[str, float]]:
    marks = [("pre-indication", pre_indication(case))]
    if case.target.kind != "eoa":
        marks.append(("LOA" if case.target.kind == "loa" else "target", case.target.location))
    elif (svl := case.approaches[0].target.location) == case.target.location:
        marks.append(("EOA, SvL", svl))
    else:
        marks += [("EOA", case.target.location), ("SvL", svl)]
    return [mark for mark in marks if isfinite(mark[1])]


def svg(case: Case) -> str:
    lines, marks = _lines(case), _marks(case)
    everywhere = [at for points in lines.values() for at, _ in points] + [at for _, at in marks]
    top_speed = case.plan.braking.fixed.ebi.above(max(case.ceiling, case.target.speed))
    x, y = _axis(min(everywhere), max(everywhere), _LEFT, _RIGHT), _axis(0, ceil(top_speed), _BOTTOM, _TOP)
    size = {"viewBox": f"0 0 {_WIDTH} {_HEIGHT}", "width": str(_WIDTH), "height": str(_HEIGHT)}
    font = {"font-family": "sans-serif", "font-size": "13"}
    root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "role": "img", **size, **font})
    _add(root, "title", f"Braking curves. {title(case)}")
    _add(root, "rect", width=_WIDTH, height=_HEIGHT, fill="white")
    _add(root, "text", title(case), x=_LEFT, y=24, font_size=16, font_weight="bold")
    _draw_grid(root, x, y)
    for name, at in marks:
        # The SvL's name goes to the right, as it may lie close to the EOA.
        anchor = {"EOA": "end", "SvL": "start"}.get(name, "middle")
        _add(root, "path", d=f"M{x.px(at)} {_TOP - 4}V{_BOTTOM}", stroke=_GREY, stroke_dasharray="2 3")
        _add(
            root,
            "text",
            name,
            x=x.px(at) + {"end": -2, "start": 2}.get(anchor, 0),
            y=_TOP - 9,
            text_anchor=anchor,
        )
    for name in ("ebi", "sbi2", "w") if len(case.plan.mrsp) == 1 else ():
        # These go on from the ceiling limits, which are level.
        lines[name][:0] = [(x.low, speed) for _, speed in lines[name][:1]]
    drawn = [(*_LINES[name], points) for name, points in lines.items()]
    drawn.append(("MRSP", "#999", "none", _profile(case, x)))
    if release := case.plan.release:
        start = max(min(release.start_by_sbd, release.start_by_ebd), x.low)
        points = [(start, release.speed), (case.target.location, release.speed)]
        drawn.append((f"Release speed, {floor(release.speed)} km/h", "#2e8b3d", "none", points))
    for row, (label, colour, dashes, points) in enumerate(drawn):
        pen = {"fill": "none", "stroke": colour, "stroke_width": 1.8, "stroke_dasharray": dashes}
        line = _add(root, "polyline", None, points=" ".join(f"{x.px(a)},{y.px(v)}" for a, v in points), **pen)
        _add(line, "title", label)
        _add(root, "path", None, d=f"M{_RIGHT + 14} {_TOP + 8 + 22 * row}h24", **pen)
        _add(root, "text", label, x=_RIGHT + 44, y=_TOP + 12 + 22 * row)
    return tostring(root, encoding="unicode") + "\n"


def _profile(case: Case, x: _Axis) -> list[tuple[float, float]]:
    target = case.target
    shown = [element for element in case.plan.mrsp if element.end > x.low and element.start < target.location]
    points = [
        (min(max(at, x.low), target.location), each.speed) for each in shown for at in (each.start, each.end)
    ]
    return (
        points if target.kind == "eoa" else [*points, (target.location, target.speed), (x.high, target.speed)]
    )


def _draw_grid(root: Element, x: _Axis, y: _Axis) -> None:
    for tick in x.ticks():
        _add(root, "path", d=f"M{x.px(tick)} {_TOP}V{_BOTTOM}", stroke="#e6e6e6")
        _add(root, "text", f"{tick:.10g}", x=x.px(tick), y=_BOTTOM + 18, text_anchor="middle", fill=_GREY)
    for tick in y.ticks():
        _add(root, "path", d=f"M{_LEFT} {y.px(tick)}H{_RIGHT}", stroke="#e6e6e6")
        _add(root, "text", f"{tick:g}", x=_LEFT - 8, y=y.px(tick) + 4, text_anchor="end", fill=_GREY)
    _add(root, "text", "Location (m)", x=(_LEFT + _RIGHT) / 2, y=_BOTTOM + 42, text_anchor="middle")
    turned = f"translate(18 {(_TOP + _BOTTOM) / 2}) rotate(-90)"
    _add(root, "text", "Speed (km/h)", transform=turned, text_anchor="middle")
