"""Faults in juridical records."""

from collections.abc import Iterable

from bitstring import BitArray

from etcs_evc.interfaces.recorder import Recorder
from etcs_faults.fault import fault
from etcs_faults.hooks import action
from etcs_wire import Record, message_bits


def flipped(data: bytes, bit: int) -> bytes:
    """With one bit inverted, counted from 0 at the left."""
    changed = BitArray.from_bytes(data)
    changed.invert(bit)
    return changed.to_bytes()


def _single_balise(recorder: Recorder, data: bytes) -> bool:
    return len(data) > 6 and data[1] >> 1 & 7 == 0  # N_TOTAL


def _level_ack(recorder: Recorder, number: int, body: Record) -> bool:
    return number == 11 and 6 <= body["M_DRIVERACTIONS"] <= 10


def _as_announcement(recorder: Recorder, symbols: Iterable[str]) -> None:
    Recorder.symbols(recorder, ["LE12" if symbol == "LE13" else symbol for symbol in symbols])


FAULTS = (
    fault(
        "jru-telegram-bit",
        "SUBSET-027 4.2.4.6",
        "Records the telegram of a single balise with the last bit of NID_BG inverted",
        action(Recorder.telegram, _single_balise, lambda r, data: Recorder.telegram(r, flipped(data, 48))),
    ),
    fault(
        "jru-loop-missing",
        "SUBSET-027 4.2.4.7",
        "Does not record a Euroloop message",
        action(Recorder.loop_message),
    ),
    fault(
        "jru-from-rbc-bit",
        "SUBSET-027 4.2.4.9",
        "Records message 18 with its very last bit inverted",
        action(
            Recorder.message_from_rbc,
            lambda r, rbc, data: data[:1] == bytes([18]),
            lambda r, rbc, data: Recorder.message_from_rbc(
                r, rbc, flipped(data, message_bits("radio", data) - 1)
            ),
        ),
    ),
    fault(
        "jru-to-rbc-bit",
        "SUBSET-027 4.2.4.10",
        "Records message 147 with the last bit of T_TRAIN inverted",
        action(
            Recorder.message_to_rbc,
            lambda r, rbc, data: data[0] == 147,
            lambda r, rbc, data: Recorder.message_to_rbc(r, rbc, flipped(data, 49)),
        ),
    ),
    fault(
        "jru-level-ack-missing",
        "SUBSET-027 4.2.4.11",
        "Does not record the driver's acknowledgement of a level",
        action(Recorder.record, _level_ack),
    ),
    fault(
        "jru-ntc-ack-code",
        "SUBSET-027 4.2.4.11",
        "Records the acknowledgement of level NTC with the code of level 1",
        action(
            Recorder.driver_action,
            lambda r, action: action == "acknowledge LNTC",
            lambda r, action: Recorder.driver_action(r, "acknowledge L1"),
        ),
    ),
    fault(
        "jru-brake-release-missing",
        "SUBSET-027 4.2.4.4",
        "Does not record the release of the service brake",
        action(Recorder.record, lambda r, number, body: number == 4 and not body["M_BRAKE_COMMAND_STATE"]),
    ),
    fault(
        "jru-symbol-bit",
        "SUBSET-027 4.2.4.21",
        "Records the request to acknowledge level 2 in the bit of its announcement",
        action(Recorder.symbols, lambda r, symbols: "LE13" in symbols, _as_announcement),
    ),
    fault(
        "jru-shunting-entry-missing",
        "SUBSET-027 4.2.4.1",
        "Sends no general message on entering SH",
        action(Recorder.general, lambda r: r.evc.mode == "SH"),
    ),
)
