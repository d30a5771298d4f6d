"""The messages of the test-case documents, against bytes that were worked out without the codec."""

from pathlib import Path

import pytest

from etcs_wire import decode, decode_fields, encode
from etcs_wire.symbols import symbols_of


def worked_messages():
    _, *blocks = Path(__file__).with_name("worked_messages.txt").read_text(encoding="utf-8").split("\n\n")
    for block in blocks:
        heading, body = block.split("\n", 1)
        kind, name = heading.split(" | ")
        *cells, hexadecimal = body.split()
        rows = [cell.replace("=", "/").split("/") for cell in cells]
        yield (
            name,
            (
                kind,
                [(key, int(bits), int(value, 0)) for key, bits, value in rows],
                bytes.fromhex(hexadecimal),
            ),
        )


WORKED = dict(worked_messages())


@pytest.mark.parametrize("name", WORKED)
def test_the_bytes_hold_the_rows_of_the_table(name):
    kind, rows, data = WORKED[name]
    fields = decode_fields(kind, data)
    assert [(field.name, field.bits, field.variable.number(field.value)) for field in fields] == rows
    assert encode(kind, decode(kind, data, strict=True)) == data


@pytest.mark.parametrize("name", [name for name in WORKED if name.startswith("STM")])
def test_the_rows_of_an_stm_table_encode_to_the_bytes_with_lengths_computed(name):
    _, rows, data = WORKED[name]
    record = part = {"packets": []}
    for key, _, value in rows:
        if key == "NID_PACKET":
            record["packets"].append(part := {})
        if key == "M_DATA":
            part.setdefault(key, []).append(value)
        elif key not in ("L_MESSAGE", "L_PACKET", "N_LITER"):
            part[key] = value
    assert encode("stm", record) == data
    for packet, given in zip(decode("stm", data)["packets"], record["packets"], strict=True):
        assert packet.items() >= given.items()


def test_the_bit_numbers_of_the_documents_are_the_symbols_they_name():
    record = decode("jru", WORKED["JRU 21 with bits 7 and 23"][2])
    assert (record["L_MESSAGE"], symbols_of(record["DMI_SYMB_STATUS"])) == (50, {"LE07", "MO08"})
