"""Faults in the texts and status messages that the driver is shown."""

from etcs_evc.stored.texts import Texts
from etcs_faults.fault import fault
from etcs_faults.hooks import answer

FAULTS = (
    fault(
        "text-shown-though-over",
        "3.12.3.4.4",
        "Shows a text whose end condition holds from the start",
        answer(Texts.over_at_once, lambda texts, right, text: False),
    ),
)
