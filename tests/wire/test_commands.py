"""`etcs-lab decode` and `encode`, as a user runs them."""

import json

import pytest
import typer
from typer.testing import CliRunner

from etcs_orchestrator.cli import codec
from tests.wire.samples import GENERAL, JRU, LOOP, TSR, telegram

ORDER = "14060E00CC00"
RECORD = "NID_STM: 20\npackets:\n  - {NID_PACKET: 14, NID_STMSTATEORDER: 8}\n"

app = typer.Typer()
app.command()(codec.decode)
app.command()(codec.encode)


def run(*arguments, stdin=None, status=0):
    result = CliRunner().invoke(app, [str(argument) for argument in arguments], input=stdin)
    assert result.exit_code == status, result.output
    return result.output


def test_decode_prints_a_tree():
    assert run("decode", "STM", "0x14", "06 0e", "00CC00").splitlines() == [
        "STM-14 State order: 41 bits in 6 bytes",
        "  NID_STM                                20",
        "  L_MESSAGE                               6  6 bytes",
        "  STM-14: State order",
        "    NID_PACKET                           14",
        "    L_PACKET                             25  25 bits",
        "    NID_STMSTATEORDER                     8  FA",
    ]


def test_json_lists_flat_fields_and_encodes_back_with_its_padding():
    printed = run("decode", "stm", "-", "--json", stdin="14060E00CC55\n")
    assert [(field["name"], field["bits"], field["value"]) for field in json.loads(printed)["fields"]] == [
        ("NID_STM", 8, 20),
        ("L_MESSAGE", 8, 6),
        ("NID_PACKET", 8, 14),
        ("L_PACKET", 13, 25),
        ("NID_STMSTATEORDER", 4, 8),
    ]
    assert run("encode", "stm", "-", stdin=printed) == "14060E00CC55\n"


def test_long_values_come_back_from_json():
    session = {
        "NID_PACKET": 42,
        "Q_DIR": 1,
        "Q_RBC": 1,
        "NID_C": 1,
        "NID_RBC": 2,
        "NID_RADIO": 2**64 - 1,
        "Q_SLEEPSESSION": 0,
    }
    data = run("encode", "balise", "-", stdin=json.dumps(telegram(session)))
    assert run("encode", "balise", "-", stdin=run("decode", "balise", data, "--json")) == data
    data = run("encode", "jru", "-", stdin=json.dumps({"NID_MESSAGE": 1, **JRU}))
    assert run("encode", "jru", "-", stdin=run("decode", "jru", data, "--json")) == data


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_encode_reads_a_record_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "order.yaml"
    path.write_bytes(RECORD.replace("\n", "\r\n").encode(encoding))
    assert run("encode", "stm", path) == ORDER + "\n"


def test_the_system_version_selects_the_radio_layout_and_travels_in_the_json():
    stop = GENERAL | {"NID_MESSAGE": 15, "NID_EM": 1, "Q_SCALE": 1, "Q_DIR": 1, "D_EMERGENCYSTOP": 40}
    data = run("encode", "radio", "-", "--system-version", 1, stdin=json.dumps(stop))
    printed = run("decode", "radio", data, "--json", "--system-version", 1)
    assert run("encode", "radio", "-", stdin=printed) == data
    assert "message 15, D_EMERGENCYSTOP" in run("decode", "radio", data, status=2)


@pytest.mark.parametrize(
    ("record", "options", "size", "first"),
    [
        (telegram(TSR), (), 43, "BG 426/354"),
        (telegram(TSR), ("--long",), 128, "BG 426/354"),
        (telegram(TSR, TSR, TSR), (), 128, "BG 426/354"),
        (LOOP, (), 43, "Loop 426/9"),
    ],
)
def test_a_record_is_shaped_and_comes_back(record, options, size, first):
    data = run("encode", "shaped", "-", *options, stdin=json.dumps(record))
    assert len(bytes.fromhex(data)) == size
    printed = run("decode", "shaped", data, "--json")
    assert json.loads(printed)["user_hex"].endswith("FFFFC0" if size == 43 else "FFFFFC")
    assert run("decode", "shaped", data).splitlines()[1].startswith(first)
    assert run("encode", "shaped", "-", stdin=printed) == data


def test_shaped_user_data_need_not_be_a_telegram():
    user = "A0" + "00" * 26
    data = run("encode", "shaped", "-", stdin=f"user_hex: '{user}'")
    explained = json.loads(run("decode", "shaped", data, "--json"))
    assert (explained["user_hex"], explained["fields"]) == (user, [])
    assert "bit 212: needs 6 bits" in explained["user_error"]


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        (("decode", "stm", "14 0G"), None, "error: character 5: 'G' is not a hex digit"),
        (("decode", "stm", ORDER[:-2]), None, "error: L_MESSAGE, bit 8: says 6 bytes, but there are 5"),
        (("encode", "stm", "-"), "packets: [{NID_STMSTATEORDER: 0010}]", ":1: '0010' may be decimal or bits"),
        (("decode", "shaped", "00" * 43), None, "error: "),
        (("decode", "telegram", ORDER), None, "'telegram' is not one of"),
        (
            ("encode", "stm", "-"),
            RECORD.replace("8}", "16}"),
            "error: standard input: STM-14, NID_STMSTATEORDER, bit 37: 16 is outside 0 to 15",
        ),
        (("encode", "stm", "-"), "- 1", "error: standard input: expected a record"),
        (("encode", "stm", "-"), "fields: 3", "fields: must be a list"),
        (("encode", "stm", "-"), "a: [", "not YAML"),
        (("encode", "stm", "no-such-file.yaml"), None, "error: no-such-file.yaml: No such file"),
    ],
)
def test_bad_input_exits_2_with_the_cause(arguments, stdin, message):
    assert message in run(*arguments, stdin=stdin, status=2)
