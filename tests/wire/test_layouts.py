"""The layout tables against the text of SUBSET-026-7: the same variables, widths and order."""

import re
from pathlib import Path

import pytest

from etcs_wire.layout import Octets, Repeat, When, flatten, variable_of
from etcs_wire.tables import etcs
from etcs_wire.tables.etcs_variables import VARIABLES

SOURCE = Path(__file__).parents[3] / "shared" / "standards" / "subset-026-7-v3.4.0.txt"
if not SOURCE.exists():
    pytest.skip("the standards are not at ../shared/standards", allow_module_level=True)

# Rows where the transcription has kept an earlier release, against its own section 7.5.
STALE = {("M_POSITION", 20): ("M_POSITION", 24), ("M_AXLELOAD", 7): ("M_AXLELOADCAT", 7)}


def printed_packets():
    heading = r"^7\.4\.([23])\.[\d.]+\s+Packet (?:Number )?(\d+)"
    text = SOURCE.read_text(encoding="utf-8").partition("\n7.5")[0].replace("[10 + 14 ]", "[24]")
    parts = re.split(heading, text, flags=re.MULTILINE | re.IGNORECASE)[1:]
    for section, number, table in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        rows = [
            (name, int(bits))
            for name, bits in re.findall(r"^\s+(\w+) ?(?:\(.{1,9}\))?\s+\[(\d+)\]", table, re.MULTILINE)
        ]
        body = [STALE.get(row, row) for row in rows if row[0] not in ("NID_PACKET", "Q_DIR", "L_PACKET")]
        if number != "255":
            yield ("TO_TRAIN" if section == "2" else "TO_TRACK", int(number)), body


def names(layout):
    for item in flatten(layout):
        if isinstance(item, str):
            yield variable_of(item)
        elif isinstance(item, When):
            yield from names(item.body)
        elif isinstance(item, Repeat):
            yield from [*names(item.body)] * item.ahead + [item.count, *names(item.body)]
        elif isinstance(item, Octets):
            yield from (item.count, item.key)


PRINTED = dict(printed_packets())


def test_every_packet_of_the_standard_has_a_layout():
    assert set(PRINTED) == {(table, n) for table in ("TO_TRAIN", "TO_TRACK") for n in getattr(etcs, table)}


@pytest.mark.parametrize(("table", "number"), PRINTED)
def test_packet_has_the_rows_of_the_standard(table, number):
    ours = [(name, VARIABLES[name].bits) for name in names(getattr(etcs, table)[number].body)]
    assert ours == PRINTED[table, number]
