"""A seeded random walk of legal inputs. It expects nothing, so only the standing rules judge it."""

from dataclasses import dataclass, field
from random import Random

from etcs_orchestrator.campaign import direct
from etcs_orchestrator.engine.execution import Execution
from etcs_orchestrator.engine.run import Run, RunSettings
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.walk.moves import Walker

_WITH_AUTHORITY = ("FS", "FS", "FS", "OS", "LS", "SR", "SB", "SH", "NL")
_STARTS = {"L0": ("UN", "UN", "SH"), "LNTC": ("SN", "SN", "NL")} | dict.fromkeys(
    ("L1", "L2", "L3"), _WITH_AUTHORITY
)
_FAST_STARTS = {"L0": ("UN",), "LNTC": ("SN",)} | dict.fromkeys(("L1", "L2", "L3"), ("FS",))


@dataclass
class Reach:
    """What a walk came across, read from the interfaces of the device."""

    levels: set = field(default_factory=set)
    modes: set = field(default_factory=set)
    cabs: set = field(default_factory=set)
    scales: set = field(default_factory=set)  # Of the MAs, with their packet numbers.
    directions: set = field(default_factory=set)  # Q_DIRLRBG, as recorded.
    packets: set = field(default_factory=set)
    messages: set = field(default_factory=set)
    moves: set = field(default_factory=set)
    top_kmh: set = field(default_factory=set)

    def beyond(self, other):
        """What this has and the other lacks."""
        return {name: more for name, own in vars(self).items() if (more := own - getattr(other, name))}

    def add(self, other):
        for name, found in vars(other).items():
            getattr(self, name).update(found)


class _Course(Execution):
    def __init__(self, lab, result, seed, top_kmh, length_ms):
        super().__init__(lab, result)
        self._walk = seed, top_kmh, length_ms
        self.walker = None

    def script(self):
        seed, top_kmh, length_ms = self._walk
        yield from self._set_up()
        self.stage, self.walker = "step", Walker(self._lab, seed, top_kmh)
        yield from self.walker.walk(length_ms)


def _start(seed, dice, top_kmh):
    level = dice.choice(("L0", "LNTC", "L1", "L1", "L2", "L2", "L3"))
    mode = dice.choice((_FAST_STARTS if top_kmh > 200 else _STARTS)[level])
    version = dice.choice(("2.0", "2.0", "2.1", "2.0" if mode == "LS" else "1.1"))
    text = f"""
id: walk.{seed}
title: Random walk {seed}
combinations: {{{level}: {mode}}}
start:
  cab: {dice.choice("ab")}
  groups: {dice.choice(("nominal", "reverse"))}
  stms: {dice.randint(0, 2)}
  rbc_version: '{version}'
  keep_alive: {dice.choice((5, 20, 3600))} s
steps: [{{step: 1, wait: 1 s}}]
end: {{mode: {mode}}}
"""
    return plan(parse_scenario(text, "walk.yaml").variants()[0])


class Walk(Run):
    def __init__(self, seed, length_s=180, profile=None, traces=None):
        dice = Random(seed)
        top_kmh = dice.choice((80, 120, 160, 160, 300, 500))
        settings = RunSettings(seed=seed, profile=profile or DeviceProfile(), traces=traces)
        super().__init__(_start(seed, dice, top_kmh), settings)
        self._execution = _Course(self._lab, self.result, seed, top_kmh, 1000 * length_s)

    def on(self, device=None) -> RunResult:
        return direct.carry_out(self, device or direct.node_type("evc"))

    def reach(self):
        channels, walker = self._lab.seen.channels, self._execution.walker
        status = [sight.value for sight in channels["status"]]
        heard = [sight.value.record for sight in (*channels["balise_in"], *channels["radio_in"])]
        packets = [packet for record in heard for packet in record.get("packets", ())]
        low, high = self._lab.seen.path.speed_range(0, self.now_ms)
        return Reach(
            levels={one["level"] for one in status} - {None},
            modes={one["mode"] for one in status} - {None},
            cabs={sight.value["cab"] for sight in channels["train"]},
            scales={(one["NID_PACKET"], one["Q_SCALE"]) for one in packets if one["NID_PACKET"] in (12, 15)},
            directions={sight.value.record.get("Q_DIRLRBG") for sight in channels["jru"]},
            packets={one["NID_PACKET"] for one in packets},
            messages={
                sight.value.record.get("NID_MESSAGE") for sight in channels["radio"] if sight.value.data
            },
            moves=set(walker.made if walker else ()),
            top_kmh={round(max(-low, high) * 0.0036)},
        )
