"""`etcs-lab log`: every sound record is read, and damage is placed."""

import csv
import io
import json
import random
import tracemalloc
from itertools import accumulate

import pytest

from etcs_orchestrator.messages import log_views
from etcs_orchestrator.messages.log import Placed, read_log
from etcs_orchestrator.messages.log_file import Piece, pieces
from etcs_orchestrator.messages.records import Layouts
from etcs_wire import encode, explain
from tests.cli.support import command
from tests.wire.samples import JRU, TSR, general, telegram


def record(number, version=2, **values):
    return encode("jru", JRU | {"NID_MESSAGE": number} | values, system_version=version)


RECORDS = [
    record(1),
    record(4, M_BRAKE_COMMAND_STATE=1, SECONDS=1),
    record(6, data=encode("balise", telegram(TSR))),
    record(9, NID_C=426, NID_RBC=7, data=encode("radio", general(TSR))),
    record(18, X_TEXT=list("Dépôt".encode("latin-1"))),
    record(255, bits="0110" * 41),
    record(11, M_DRIVERACTIONS=3, V_TRAIN=1023, Q_DLRBG=0, Q_SCALE=0),
]
WHOLE = b"".join(RECORDS)
STARTS = [0, *accumulate(map(len, RECORDS))]
LINES = "".join(f"{data.hex().upper()}\n" for data in RECORDS)


def log(content, *options):
    return command("log", "-", *options, stdin=content)


def parsed(content, *options):
    done = log(content, "--json", *options)
    found = json.loads(done.out)
    return done, [bytes.fromhex(one["hex"]) for one in found["records"]], found["damaged"]


def dumped(data, pattern, spacing):
    rows = [(at, data[at : at + 16]) for at in range(0, len(data), 16)]
    shown = {code: "." for code in range(256) if not 32 <= code < 127}
    return "".join(
        pattern.format(at, row.hex(" ", spacing), row.decode("latin-1").translate(shown)) for at, row in rows
    )


def test_the_timeline():
    done = log(WHOLE)
    lines = [" ".join(line.split()) for line in done.out.splitlines()]
    assert (done.status, done.err, len(lines)) == (0, "", 8)
    assert lines[2] == (
        "2 2024-02-29 13:05:01.950 LNTC-SN 40 426/354 +120 m "
        "JRU 4 Service brake command: M_BRAKE_COMMAND_STATE=1 (commanded)"
    )
    assert lines[3].endswith("JRU 6 Telegram from a balise: BG 426/354 (1 of 2) P65")
    assert lines[5].endswith(": 'Dépôt'")
    assert "LNTC-SN 0 426/354 -12 m" in lines[7]
    assert len(log(WHOLE, "--message", "4, 6", "--message", "11").out.splitlines()) == 4
    assert "????-02-29 13:05:59.???" in log(record(1, YEAR=127, TTS=31)).out


def test_the_json_has_the_fields_that_decode_gives():
    def without_paths(fields):
        return [field | {"path": None} for field in fields]

    found = json.loads(log(WHOLE, "--json").out)["records"]
    assert [one["offset"] for one in found] == STARTS[:-1]
    assert (found[0]["time"], found[0]["level"], found[0]["mode"]) == (
        "2024-02-29T13:05:59.950Z",
        "LNTC",
        "SN",
    )
    for one, data in zip(found, RECORDS, strict=True):
        assert without_paths(one["fields"]) == without_paths(explain("jru", data)["fields"])


SAVED = {
    "a record to a line": LINES,
    "Windows": LINES.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": LINES.encode("utf-16-be"),
    "comments": f"\ufeff# Dépôt 7\n\n{LINES.lower()}".replace("\n", "  # seen\n"),
    "Windows-1252": f"# Dépôt\n{LINES}".encode("cp1252"),
    "one line": WHOLE.hex(),
    "wrapped": "\n".join(WHOLE[at : at + 30].hex() for at in range(0, len(WHOLE), 30)),
    "C": ", ".join(map(hex, WHOLE)),
    "colons and no-break spaces": WHOLE.hex(":").replace(":", "\xa0", 50),
    "no-break spaces throughout": WHOLE.hex(":").replace(":", "\xa0"),
    "the same in Windows-1252": WHOLE.hex(":").replace(":", "\xa0").encode("cp1252"),
    "xxd": dumped(WHOLE, "{:08x}: {:40} {}\n", -2),
    "hexdump -C": dumped(WHOLE, "{:08x}  {:48}  |{}|\n", 1) + f"{len(WHOLE):08x}\n",
}


@pytest.mark.parametrize("way", SAVED)
def test_hex_as_it_is_saved(way):
    done, records, _ = parsed(SAVED[way])
    assert (done.status, done.err, records) == (0, "", RECORDS)


@pytest.mark.parametrize(
    "spell", [bytes.hex, lambda data: " " + data.hex(), lambda data: ", ".join(map(hex, data))]
)
def test_a_line_of_any_length(spell):
    found = read_log(pieces(io.BytesIO(spell(WHOLE * 120).encode())), Layouts(2))
    assert [one.record.data for one in found] == RECORDS * 120


DAMAGE = {
    "an undefined number": lambda data: b"\xc8" + data[1:],
    "a length of nothing": lambda data: data[:1] + b"\0" + data[2:],
    "a length beyond the file": lambda data: data[:1] + b"\xf0" + data[2:],
    "a length that takes in the next": lambda data: data[:1] + bytes([data[1] + 6]) + data[2:],
    "lost bytes": lambda data: data[:-5],
    "a lost start": lambda data: data[7:],
    "zeros": lambda data: bytes(len(data)),
    "ones": lambda data: b"\xff" * 9000,
    "noise": lambda data: random.Random(1).randbytes(9000),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_damage_costs_only_its_own_record_wherever_that_lies(kind):
    for index, data in enumerate(RECORDS[:-1]):
        spoilt = DAMAGE[kind](data)
        content = b"".join([*RECORDS[:index], spoilt, *RECORDS[index + 1 :]])
        found = list(read_log([Piece(content)], Layouts(2)))
        damage = found.pop(index)
        assert (damage.offset, damage.size) == (STARTS[index], len(spoilt))
        assert [one.record.data for one in found] == RECORDS[:index] + RECORDS[index + 1 :]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda line: line[:30] + "O" + line[31:], "'O' is not a hex digit"),
        (lambda line: line[:-1], "the line has an odd number of hex digits"),
        (lambda line: line[:-8], "it is cut short, at 52 of its 56 bytes"),
        (lambda line: "power \x1b[2J lost", "'p' is not a hex digit"),
    ],
)
def test_damage_in_hex_is_told_by_line(spoil, cause):
    lines = LINES.split("\n")
    done, records, (damage,) = parsed("\n".join([*lines[:2], spoil(lines[2]), *lines[3:]]))
    assert (done.status, records, damage["line"], damage["cause"]) == (2, RECORDS[:2] + RECORDS[3:], 3, cause)
    assert f"error: standard input:3: byte {STARTS[2]}: damaged, after record 2: {cause}; " in done.err


def test_the_end_of_a_file():
    done, records, (damage,) = parsed(WHOLE[:-3])
    assert (done.status, records, damage["offset"]) == (2, RECORDS[:-1], STARTS[-2])
    assert "the file ends after 37 bytes of a record, and L_MESSAGE says 40" in done.err
    for filling in (b"\0", b"\xff"):
        done, records, damaged = parsed(WHOLE + filling * 5000)
        assert (done.status, records, damaged, "5000 bytes only fill" in done.err) == (0, RECORDS, [], True)


def test_a_spare_value_is_shown_and_reported():
    done, records, _ = parsed(RECORDS[0] + record(1, MONTH=13) + record(11, M_DRIVERACTIONS=200))
    assert (done.status, len(records)) == (2, 3)
    assert "byte 39: in record 2, MONTH is 13, a spare value" in done.err
    assert "in record 3, M_DRIVERACTIONS is 200" in done.err


@pytest.mark.parametrize(
    "content", [b"", "# nothing\n", "Dear colleague,\n", bytes(100), b"\x89PNG\r\n\x1a\n\0\0"]
)
def test_another_kind_of_file(content):
    done = log(content)
    assert (done.status, done.err.endswith("holds no JRU record\n")) == (2, True)


def test_the_version_that_fits_is_taken_and_a_wrong_one_is_pointed_out():
    later = RECORDS[0] + record(46, 2.1, V_SETSPEED=100) + RECORDS[1]
    done, records, _ = parsed(later)
    assert (done.status, len(records), "v3.3.0" in done.err) == (0, 3, True)
    assert "(it would fit --system-version 2.1)" in log(later, "--system-version", "2").err


@pytest.mark.parametrize(
    "text", [b"=1+1", b"+1", b"-1", b"@A1", b" =1", b"\t=1", b"\r=1", b"a;=1", b'a;"=1', b"\x9b2J\n"]
)
def test_no_cell_is_a_formula_and_no_view_steers_a_terminal(text):
    content = record(18, X_TEXT=list(text), DRIVER_ID=int.from_bytes(text.ljust(16, b"\0")), Q_DLRBG=0)
    table = log(content, "--csv").out
    for delimiter in ",;\t":
        rows = list(csv.reader(io.StringIO(table, newline=""), delimiter=delimiter))
        assert len(rows) == 2
        assert not [cell for cell in rows[1] if cell.lstrip(' \t\r"').startswith(("=", "+", "-", "@"))]
    assert "\x9b" not in table + log(content).out + log(content, "--json").out


def test_the_table():
    rows = list(csv.DictReader(io.StringIO(log(LINES, "--csv").out.removeprefix("\ufeff"), newline="")))
    assert [row["hex"] for row in rows] == [f"0x{line}" for line in LINES.split()]
    wanted = {"line": "7", "time_utc": "2024-02-29 13:05:59.950", "distance_m": "12.0", "side": "reverse"}
    assert wanted.items() <= rows[6].items()


def test_any_damage_accounts_for_every_byte_and_spares_the_records_far_from_it():
    chance = random.Random(2)
    for _ in range(150):
        content = bytearray(WHOLE * 3)
        at = chance.randrange(len(WHOLE), 2 * len(WHOLE))
        content[at : at + chance.randrange(20)] = chance.randbytes(chance.randrange(20))
        found = list(read_log([Piece(bytes(content))], Layouts(2)))
        sizes = [len(one.record.data) if isinstance(one, Placed) else one.size for one in found]
        assert [0, *accumulate(sizes)] == [*(one.offset for one in found), len(content)]
        assert sum(isinstance(one, Placed) and one.record.data in RECORDS for one in found) >= 19


@pytest.mark.slow
def test_memory_does_not_grow_with_the_file():
    class Nowhere:
        write = len

    def peak(count):
        made = (record(25, D_SR=n, V_SR=40, D_LRBG=n % 500) + b"\xc8" * (n % 10 == 9) for n in range(count))
        layouts = Layouts(2)
        (view := log_views.Json(Nowhere, layouts)).begin()
        tracemalloc.start()
        for one in read_log(map(Piece, made), layouts):
            view.add(1, one) if isinstance(one, Placed) else None
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        view.end()
        return found

    # To keep a record, with its header, would take about 1000 bytes.
    assert peak(3000) - peak(1500) < 1500 * 400
