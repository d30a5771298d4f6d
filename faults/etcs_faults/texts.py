"""Faults in the texts and status messages that the driver is shown."""

from etcs_evc.stored.texts import Texts
from etcs_evc.stored.track import Track
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import answer


def _entering(name: str, description: str, early_mm: int) -> Fault:
    def described(track: Track, right: bool) -> bool:
        return all(first.start.ahead_of("min rear") <= early_mm for first in track.static_speeds[:1])

    return fault(name, "4.4.9.1.4", description, answer(Track.describes_whole_train, described))


FAULTS = (
    fault(
        "text-shown-though-over",
        "3.12.3.4.4",
        "Shows a text whose end condition holds from the start",
        answer(Texts.over_at_once, lambda texts, right, text: False),
    ),
    fault(
        "text-class-ignored",
        "3.12.3.1.10",
        "Shows an important text like an auxiliary one",
        answer(Texts.important, lambda texts, right: []),
    ),
    fault(
        "text-always-important",
        "3.12.3.1.10",
        "Shows an auxiliary text as important",
        answer(Texts.important, lambda texts, right: texts.shown()),
    ),
    fault(
        "entering-not-shown",
        "4.4.9.1.4",
        "Does not say that the track under the train is not yet described in FS or OS",
        answer(Track.describes_whole_train, lambda track, right: True),
    ),
    _entering("entering-ends-early", "Takes the entering message away 50 m too early", 50_000),
    _entering("entering-ends-late", "Takes the entering message away 100 m too late", -100_000),
)
