"""What people see: meanings, the tree, titles, layouts, and hex as they paste it."""

import pytest

from etcs_wire import (
    DecodeError,
    codes,
    encode,
    explain,
    message_numbers,
    packet_numbers,
    parse_hex,
    title,
    tree,
    variable_names,
)
from etcs_wire.describe import describe, main
from etcs_wire.symbols import SYMBOL_BITS, symbol_status, symbols_of
from tests.wire.samples import GENERAL, JRU, LOOP, TSR, general, telegram

STOP = GENERAL | {
    "NID_MESSAGE": 15,
    "NID_EM": 1,
    "Q_SCALE": 2,
    "D_REF": -3,
    "Q_DIR": 1,
    "D_EMERGENCYSTOP": 40,
}
RUNNING_NUMBER = {"NID_PACKET": 140, "Q_DIR": 2, "NID_OPERATIONAL": 0x1234FFFF}
SYMBOLS = {"NID_MESSAGE": 21, **JRU, "DMI_SYMB_STATUS": 1 << 6 | 1 << 37}
REPORT = {"NID_PACKET": 15, "NID_STMSTATE": 7}


@pytest.mark.parametrize(
    ("kind", "record", "name", "meaning"),
    [
        ("balise", telegram(TSR), "V_TSR", "50 km/h"),
        ("balise", telegram(TSR | {"V_TSR": 121}), "V_TSR", "spare value"),
        ("balise", telegram(TSR | {"Q_SCALE": 0, "D_TSR": 503}), "D_TSR", "50.3 m"),
        ("balise", telegram(TSR | {"Q_SCALE": 3}), "D_TSR", None),
        ("balise", telegram(), "M_VERSION", "2.0"),
        ("radio", STOP, "D_REF", "-30 m"),
        ("radio", STOP, "NID_LRBG", "NID_C 426, NID_BG 354"),
        ("radio", STOP, "T_TRAIN", "1 s"),
        ("radio", general(RUNNING_NUMBER), "NID_OPERATIONAL", "digits 1234"),
        ("jru", SYMBOLS, "DMI_SYMB_STATUS", "LE07, ST01"),
        ("jru", SYMBOLS, "V_TRAIN", "40 km/h"),
        ("jru", SYMBOLS | {"DRIVER_ID": int.from_bytes(b"A\x1b".ljust(16, b"\0"))}, "DRIVER_ID", r"'A\x1b'"),
        ("stm", {"NID_STM": 20, "packets": [REPORT]}, "NID_STMSTATE", "DA"),
    ],
)
def test_meaning(kind, record, name, meaning):
    fields = explain(kind, encode(kind, record))["fields"]
    assert next(field for field in fields if field["name"] == name).get("meaning") == meaning


def test_the_tree_shows_each_packet_and_list_entry():
    levels = {"NID_PACKET": 46, "Q_DIR": 1, "levels": [{"M_LEVELTR": 3}, {"M_LEVELTR": 0}]}
    assert tree("radio", encode("radio", general(levels))).splitlines() == [
        "M24 General message: 109 bits in 14 bytes",
        "  NID_MESSAGE                            24",
        "  L_MESSAGE                              14  14 bytes",
        "  T_TRAIN                               100  1 s",
        "  M_ACK                                   0  no acknowledgement",
        "  NID_LRBG                          6979938  NID_C 426, NID_BG 354",
        "  packet 46: Conditional level transition order",
        "    NID_PACKET                           46",
        "    Q_DIR                                 1  nominal",
        "    L_PACKET                             34  34 bits",
        "    levels[0]",
        "      M_LEVELTR                           3  level 2",
        "    N_ITER                                1",
        "    levels[1]",
        "      M_LEVELTR                           0  level 0",
    ]
    assert tree("radio", encode("radio", general(TSR, TSR))).count("packet 65:") == 2


@pytest.mark.parametrize(
    ("kind", "record", "label"),
    [
        ("radio", {"NID_MESSAGE": 136}, "M136 Train position report"),
        ("jru", SYMBOLS, "JRU 21 DMI symbol status"),
        ("balise", telegram(TSR), "BG 426/354 (1 of 2) P65"),
        ("loop", LOOP, "Loop 426/9"),
        ("stm", {"packets": [REPORT, {"NID_PACKET": 128}]}, "STM-128 Brake commands (+15)"),
        ("stm", {"packets": [{"NID_PACKET": 200}]}, "STM-200"),
    ],
)
def test_title(kind, record, label):
    assert title(kind, record) == label


@pytest.mark.parametrize(
    "text",
    [
        "0a1bff",
        "0A 1B FF",
        "0x0A1BFF",
        "0X0a, 0x1B,\r\n0xff\n",
        "\ufeff 0A:1B:FF",
        "0A-1B-FF",
        "{0xA, 0x1B, 0xFF}",
        r'"\x0a\x1b\xff"',
        "0A1\n\tBFF",
        "0A\u00a01BFF",
    ],
)
def test_hex_as_people_paste_it(text):
    assert parse_hex(text) == b"\x0a\x1b\xff"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0A 1O", "character 5: 'O' is not a hex digit"),
        ("0x", "character 2: 'x'"),
        ("0A1", "3 hex digits do not make whole bytes"),
        (" ", "no hex digits"),
        ("٠١", "character 1"),
        pytest.param("0" * 70_000, "too long", id="long"),
    ],
)
def test_bad_hex_is_refused(text, cause):
    with pytest.raises(DecodeError, match=cause):
        parse_hex(text)


def test_names_and_numbers_for_validating_scenarios():
    assert {"NID_BG", "M_AXLELOAD", "N_ITER", "X_TEXT"} <= variable_names("balise")
    assert {"DMI_SYMB_STATUS", "NID_STMSTATE", "M_LEVELTR", "T_TRAIN"} <= variable_names("jru")
    assert "NID_STMSTATE" not in variable_names("radio")
    assert message_numbers("jru") == {*range(1, 45), 255}
    assert {0, 11, 203, 255} <= packet_numbers("radio")
    assert not {4, 19, 255} & packet_numbers("stm")


def test_codes_and_symbol_bits():
    assert (codes.M_MODE["SN"], codes.M_LEVEL["LNTC"], codes.NID_STMSTATE["HS"]) == (13, 1, 6)
    assert [SYMBOL_BITS[name] for name in ("LE07", "MO08", "ST01", "TC01", "DR01", "LS01")] == [
        7,
        23,
        38,
        44,
        81,
        87,
    ]
    assert symbol_status(["LE01", "LS01"]) == 1 | 1 << 86
    assert symbols_of(0b110) == {"LE02", "LE03"}


def test_a_layout_is_shown_with_its_record_keys(capsys):
    main(["balise", "46"])
    assert capsys.readouterr().out.splitlines()[4:] == [
        "  levels: list of 1 to 32, each with",
        "    M_LEVELTR: 3 bits",
        "    if M_LEVELTR is 1:",
        "      NID_NTC: 8 bits",
    ]
    assert "T_TRAIN_2: 32 bits" in describe("radio", 146)
    assert "message 21: DMI symbol status" in describe("jru").splitlines()
    with pytest.raises(SystemExit, match="2"):
        main(["stm", "4"])
