"""A conforming EVC whose freedoms and delays are drawn from a seed."""

from collections.abc import Mapping
from random import Random

from etcs_evc import Evc
from etcs_faults import dialogues, starting
from etcs_faults.conforming import late_outputs
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import Hook
from etcs_faults.panels import panel
from etcs_faults.real_devices import early_standstill
from etcs_node import CYCLE_MS

# Variants that are taken as they are. One further on wraps those before it.
_INSIDE = (
    "wide-confidence",
    "other-values",
    "extra-records",
    "mode-request-first",
    "other-scale",
    "srs-3.6.0",
)
_LAYERS = (
    "national-data", "validation", "running-number-first", "start-up-messages", "acknowledgement-first",
    "menus",
)  # fmt: skip
# Each of these takes runs or steps out of the test, so they are drawn less often.
_MISSING = ("no-euroloop", "no-stm-interface", "no-recorder")
# The longest delay of each output, as in the variants that have only that one.
_LATE_MS = {"jru": 1400, "radio": 1400, "train_commands": 800, "prof": 500}


class _Draw:
    def __init__(self, seed: int, variants: Mapping[str, Fault]) -> None:
        self.dice = Random(seed)
        self.variants = variants
        self.taken: list[Fault] = []

    def length(self, most_ms: int) -> int:
        return CYCLE_MS * self.dice.randint(1, most_ms // CYCLE_MS)

    def some_of(self, names: tuple[str, ...], chance: float = 0.6) -> None:
        drawn = [name for name in names if self.dice.random() < chance]
        self.taken += [self.variants[name] for name in drawn]

    def perhaps(self, name: str, *hooks: Hook) -> None:
        if self.dice.random() < 0.6:
            self.taken.append(fault(name, "SUBSET-041 5.2.1", "", *hooks))


def drawn(seed: int, variants: Mapping[str, Fault]) -> Fault:
    draw = _Draw(seed, variants)
    # The delays of the display share the limits of SUBSET-041 5.2.1.10 and 5.2.1.11.
    display_ms = draw.length(1400)
    draw.some_of(_INSIDE)
    draw.perhaps("early-standstill", early_standstill(draw.dice.randint(10, 200)))
    draw.perhaps("self-test", *starting.self_test(draw.length(80_000)))
    draw.perhaps("late-display", *starting.late_display(draw.length(2900 - display_ms)))
    draw.perhaps("radio-menu", *starting.radio_menu(draw.length(40_000)))
    draw.some_of(_LAYERS)
    draw.perhaps("slow-windows", panel(dialogues.SlowWindows, draw.length(1900 - display_ms)))
    draw.some_of(_MISSING, 0.2)
    draw.some_of(("other-order",))
    draw.perhaps("slow-boot", starting.boot(Evc.step, draw.length(80_000)))
    draw.perhaps("late display", late_outputs(display_ms, "display", "speedometer"))
    for payload, most_ms in _LATE_MS.items():
        draw.perhaps(f"late {payload}", late_outputs(draw.length(most_ms), payload))
    return Fault(
        f"random-{seed}",
        "SUBSET-041 5.2.1",
        f"Drawn from seed {seed}: {', '.join(each.name for each in draw.taken)}",
        tuple(hook for each in draw.taken for hook in each.hooks),
        {key: value for each in draw.taken for key, value in each.profile.items()},
        tuple(interface for each in draw.taken for interface in each.lacks),
    )
