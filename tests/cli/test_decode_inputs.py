"""`decode` takes messages as tools and people hand them over, and `encode` takes what `decode` prints."""

import base64
import json
import random
import re

import pytest

from etcs_orchestrator.messages.finding import Finder
from etcs_orchestrator.messages.spelling import raw_value
from etcs_wire import Field, encode
from etcs_wire.explanation import entries
from etcs_wire.shaping import deshape
from etcs_wire.tables import etcs_v1, jru, jru_v3_3, stm
from tests.cli.support import command
from tests.wire.samples import BALISE, JRU, LOOP, TSR, general

# Groups 9 and 11 of country 5 as short telegrams, and 10 as a long one.
USER_9, USER_11 = (f"A0007F80A00{digit}BF{'FF' * 19}C0" for digit in "45")
SHORT_9 = "920941FA5AF8102C0342533E1347AD9CF366937DD13ACE3CC8D9953B9E407CBAA4272891FCA6C2A502ED40"
SHORT_11 = "E1F50BA84D189FE24AA1E63239CE099424ECEB975C2FCC5A6DD1BF8932404F406827373562DB3AA503E758"
BASE64_9 = "kglB+lr4ECwDQlM+E0etnPNmk33ROs48yNmVO55AfLqkJyiR/KbCpQLtQA=="
LONG_10 = (
    "4FD01C2EA6EC1CAFB5CCAB17BA307821317C5B9F44723FC1E63823E77CA64D858BF5F9DFC4213B9FA430DBC1339AEF4A"
    "BD0C6956F8C84DEFC78D07A10483D92E7A113D25A72ADAE2682F9C89B69FD6F4F5AF4486305B5F8D2F2651DEFAB0FC18"
    "60B8923D594A47CF3CD6B41B424364B9F74A901807E18C979E3D795C39504C92"
)
BITS_9 = f"{int(SHORT_9, 16):0344b}"[:341]
ORDER = "14060E00CC00"


def spaced(digits, per_line=16):
    data = bytes.fromhex(digits)
    return "".join(data[at : at + per_line].hex(" ") + "\n" for at in range(0, len(data), per_line))


def of_bits(bits):
    return f"{int(bits + '0' * (-len(bits) % 8), 2):0{(len(bits) + 7) // 8 * 2}X}"


def decoded(kind, content, *options):
    done = command("decode", kind, "-", "--json", *options, stdin=content)
    found = json.loads(done.out) if done.out else {"messages": []}
    return done, found.get("messages", [found])


def values(messages, name):
    return [field["value"] for one in messages for field in one["fields"] if field["name"] == name]


GIVEN = {
    "base64": ("shaped", f"# a comment\n{BASE64_9}\n", [9]),
    "base64 for a URL": ("shaped", BASE64_9.replace("+", "-").replace("/", "_").rstrip("="), [9]),
    "base64 over lines": ("shaped", base64.encodebytes(bytes.fromhex(LONG_10)), [10]),
    "bits": ("shaped", BITS_9, [9]),
    "binary": ("shaped", bytes.fromhex(LONG_10), [10]),
    "binary user data": ("balise", bytes.fromhex(USER_9), [9]),
    "a dump": ("balise", f"00000000: {spaced(USER_9[:32])[:-1]}  ....\n00000010: {USER_9[32:]}  ab\n", [9]),
    "user data over lines": ("balise", spaced(USER_9), [9]),
    "three times in a long buffer": ("shaped", spaced(of_bits(BITS_9 * 3)), [9]),
    "the same from any bit": ("shaped", of_bits((BITS_9 * 4)[100:1123]), [9]),
    "zeros after it": ("shaped", SHORT_9.ljust(256, "0"), [9]),
    "ones after it": ("shaped", of_bits(BITS_9.ljust(1023, "1")), [9]),
    "a long one in a longer buffer": ("shaped", LONG_10.ljust(512, "F"), [10]),
    "user data in a long buffer": ("balise", USER_9.ljust(256, "F"), [9]),
    "tgm": ("shaped", f".NROFTGMS 1\n.TGML {spaced(LONG_10)}", [10]),
    "tgm with two": (
        "shaped",
        f".nroftgms 2\r\n.tgms\r\n{spaced(SHORT_9)}\r\n.TGML {LONG_10}".encode("utf-16"),
        [9, 10],
    ),
    "a list": ("shaped", f"{SHORT_9}\n{LONG_10}\n\n{BASE64_9}\n", [9, 10, 9]),
    "a list of user data": ("balise", f"{USER_9}\n{USER_11}\n", [9, 11]),
    "two on a line": ("balise", f"{USER_9} {USER_11}", [9, 11]),
    "paragraphs": ("balise", f"{spaced(USER_9)}\n{spaced(USER_11)}", [9, 11]),
    "two columns": ("shaped", f"{USER_9};{SHORT_9}\n{USER_11};{SHORT_11}\n", [9, 11]),
    "the other column": ("balise", f"{USER_9};{SHORT_9}\n{USER_11};{SHORT_11}\n", [9, 11]),
    "one row": ("shaped", f"{USER_9};{SHORT_9}", [9]),
    "heads and one row": ("shaped", f"deshaped;shaped\n{USER_9};{SHORT_9}\n", [9]),
    "a spreadsheet": (
        "shaped",
        f'name,data\nDépôt A,"{SHORT_9}"\n"B, 2",{SHORT_11}\n,\n'.encode("cp1252"),
        [9, 11],
    ),
    "Excel's separator": ("shaped", f"\ufeffsep=;\nname;data\nA;{SHORT_9}\n;;\nB;{SHORT_11}\n", [9, 11]),
    "tabs": ("balise", f"1\t{spaced(USER_9, 99)}2\t{spaced(USER_11, 99)}", [9, 11]),
    "a JSON list": ("shaped", json.dumps([SHORT_9, SHORT_11], indent=1), [9, 11]),
}


@pytest.mark.parametrize("way", GIVEN)
def test_telegrams(way):
    kind, content, groups = GIVEN[way]
    done, messages = decoded(kind, content)
    assert (done.status, values(messages, "NID_BG"), "error" in done.err) == (0, groups, False), done.err


def test_the_receiver_takes_a_short_telegram_that_fills_a_long_buffer():
    assert not deshape(bytes.fromhex(of_bits(BITS_9 * 3)), 1023).long


def test_files_are_named_and_a_damaged_entry_costs_only_itself(tmp_path):
    (tmp_path / "a.csv").write_text(f"{USER_9};{SHORT_9}\n{USER_9};0{SHORT_9[1:]}\n", encoding="utf-8")
    (tmp_path / "b.tgm").write_text(f".NROFTGMS 2\n.TGML {LONG_10}", encoding="utf-8")
    done = command("decode", "shaped", tmp_path / "a.csv", tmp_path / "b.tgm")
    assert (done.status, re.findall(r"BG 5/(\d+)", done.out)) == (2, ["9", "10"])
    assert "a.csv:2: short telegram, bit 0: the check bits do not match" in done.err
    assert "b.tgm:1: .NROFTGMS says 2, but there are 1" in done.err
    assert "c.tgm: No such file" in command("decode", "shaped", tmp_path / "c.tgm").err


@pytest.mark.parametrize(
    "text", [f"{USER_9}\n{USER_11[:10]}", f"{USER_9[:10]}\n{USER_11}", f"{USER_9}\nnone yet\n"]
)
def test_a_bad_line_of_a_short_list_does_not_pass_for_padding(text):
    done = command("decode", "balise", "-", stdin=text)
    assert "BG 5/" in done.out
    assert "line " in done.err or "not just filling" in done.err


@pytest.mark.parametrize("join", ["\n".join, "".join, " ".join, lambda parts: bytes.fromhex("".join(parts))])
@pytest.mark.parametrize(
    ("kind", "records"),
    [
        ("jru", [JRU | {"NID_MESSAGE": 1}, JRU | {"NID_MESSAGE": 15, "M_COLD_MVT": 2}]),
        ("radio", [general(), general(TSR)]),
    ],
)
def test_messages_one_after_the_other_and_back(kind, records, join):
    parts = [encode(kind, record).hex().upper() for record in records]
    done, messages = decoded(kind, join(parts))
    assert (done.status, values(messages, "NID_MESSAGE")) == (0, [one["NID_MESSAGE"] for one in records])
    assert command("encode", kind, "-", stdin=done.out).out.split() == parts


def test_a_list_of_damaged_telegrams_is_told_line_by_line():
    done = command("decode", "shaped", "-", stdin=f"0{SHORT_9[1:]}\n0{SHORT_11[1:]}")
    assert re.findall(r"line (\d): short telegram, bit 0: the check bits", done.err) == ["1", "2"]


@pytest.mark.parametrize("content", [b"00\n" * 10_001, bytes(1 << 20) + b"\0"], ids=["lines", "bytes"])
def test_too_much_is_refused(content):
    done = command("decode", "jru", "-", stdin=content)
    assert (done.status, "the limit of" in done.err, "etcs-lab log" in done.err) == (2, True, True)


def test_a_stream_of_messages_that_ends_early():
    done, messages = decoded("stm", ORDER + ORDER[:-2])
    assert (done.status, len(messages), "byte 6: L_MESSAGE, bit 8: says 6 bytes" in done.err) == (2, 1, True)


@pytest.mark.parametrize(
    ("kind", "given", "name", "value"),
    [
        # SUBSET-026 7.4.2.18: packet 66, Q_DIR 1, 31 bits, NID_TSR 23.
        *((kind, "42403E2E", "NID_TSR", 23) for kind in ("balise", "loop", "radio", "packet")),
        ("balise", of_bits("01000010 01 0000000011111 00010111 11111111".replace(" ", "")), "NID_TSR", 23),
        # SUBSET-026 7.4.3.4: packet 4, 29 bits, M_ERROR 3.
        ("radio", of_bits("00000100 0000000011101 00000011".replace(" ", "")), "M_ERROR", 3),
        *((kind, ORDER[4:], "NID_STMSTATEORDER", 8) for kind in ("stm", "packet")),
    ],
)
def test_a_packet_on_its_own_and_back(kind, given, name, value):
    done, messages = decoded(kind, given)
    assert (done.status, values(messages, name), messages[0]["bare"]) == (0, [value], True)
    assert command("encode", kind, "-", stdin=done.out).out == f"{given}\n"


OLD = general({"NID_PACKET": 39, "Q_DIR": 1, "Q_SCALE": 1, "D_TRACTION": 9, "M_TRACTION": 1})


@pytest.mark.parametrize(
    ("kind", "given", "fit"),
    [
        ("radio", ORDER, "stm"),
        ("balise", SHORT_9, "shaped"),
        ("balise", BASE64_9, "shaped"),
        ("balise", f"{SHORT_9}\n{SHORT_11}", "shaped"),
        ("shaped", USER_9, "balise"),
        ("balise", encode("loop", LOOP | {"packets": [TSR]}).hex(), "loop"),
        ("stm", encode("jru", JRU | {"NID_MESSAGE": 1}).hex(), "jru"),
        ("jru", "42403E2E", "packet"),
        ("radio", encode("radio", OLD, system_version=1).hex(), "radio --system-version 1"),
        (
            "jru",
            encode("jru", JRU | {"NID_MESSAGE": 46, "V_SETSPEED": 9}, system_version=2.1).hex(),
            "jru --system-version 2.1",
        ),
    ],
)
def test_it_says_what_would_fit(kind, given, fit):
    assert f"it would fit `decode {fit}`" in command("decode", kind, "-", stdin=given).err


def test_any_text_gives_messages_or_errors():
    chance = random.Random(3)
    words = [
        USER_9,
        SHORT_9,
        ORDER,
        "42403E2E",
        "0101",
        "FF",
        "zz",
        ".TGML",
        ".X",
        "#",
        "=",
        "0000:",
        *"\n\n\n ;,[",
    ]
    for _ in range(200):
        text = "".join(chance.choices(words, k=chance.randrange(7)))
        found = Finder(chance.choice(["balise", "radio", "stm", "jru", "shaped", "packet"]), 2).in_text(text)
        assert found
        assert all(one.reading or one.error for one in found)


def test_encode_takes_names_and_amounts():
    def encoded(kind, record):
        return command(
            "encode", kind, "-", stdin=record if isinstance(record, str) else json.dumps(record)
        ).out.strip()

    assert encoded("stm", "NID_STM: 20\npackets:\n  - {NID_PACKET: 14, NID_STMSTATEORDER: FA}\n") == ORDER
    assert encoded("packet", {"NID_PACKET": 66, "Q_DIR": "Nominal", "NID_TSR": 23}) == "42403E2E"
    spelt = TSR | {
        "Q_DIR": "nominal",
        "D_TSR": "500 m",
        "L_TSR": "200m",
        "Q_SCALE": "1 m",
        "V_TSR": "50 km/h",
    }
    header = BALISE | {"M_VERSION": 2.0, "Q_MEDIA": "balise", "N_TOTAL": "2 balises"}
    assert encoded("balise", header | {"packets": [spelt]}) == "A0027FB540B1505023A0207D0064457F80"
    named = {"M_MODE": "SN", "M_LEVEL": "LNTC", "NID_LRBG": "426/354", "DRIVER_ID": "?" * 16, "X_TEXT": "é"}
    plain = JRU | {"NID_MESSAGE": 18, "X_TEXT": [0xE9]}
    assert encoded("jru", plain | named) == encode("jru", plain).hex().upper()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("Q_DIR: nominel", "Q_DIR: 'nominel' is not a whole number or a name (closest: 'nominal')"),
        ("V_TSR: 52 km/h", "52 km/h is not a multiple of 5 km/h"),
        ("V_TSR: 50 mph", "is not a whole number, an amount in km/h"),
        ("D_TSR: 1,5 m", "comma"),
        ("D_TSR: 1.500 m", "not a multiple of 1 m"),
    ],
)
def test_encode_refuses_what_it_would_have_to_guess(line, words):
    others = [f"{key}: {value}" for key, value in TSR.items() if not line.startswith(key)]
    done = command("encode", "packet", "-", stdin="\n".join([line, *others]))
    assert (done.status, "standard input:1: " in done.err, words in done.err) == (2, True, True), done.err


@pytest.mark.parametrize("table", [etcs_v1, jru, jru_v3_3, stm])
def test_whatever_decode_prints_for_a_value_is_read_as_that_value(table):
    chance, scale = random.Random(4), jru.VARIABLES["Q_SCALE"]
    for name, variable in table.VARIABLES.items():
        top = 1 << variable.bits
        for raw in (
            {0, 1, top - 1, chance.randrange(top), *variable.names} if variable.style != "text" else ()
        ):
            step = chance.randrange(3)
            fields = [
                Field("Q_SCALE", 2, step, 0, None, (), scale),
                Field(name, variable.bits, raw, 0, None, (), variable),
            ]
            meaning = list(entries(fields))[1].get("meaning", "spare value")
            if meaning != "spare value" and list(variable.names.values()).count(meaning) < 2:
                assert raw_value(variable, meaning, {"Q_SCALE": step}) % top == raw, (name, meaning)


@pytest.mark.parametrize(
    "written",
    [
        str,
        lambda numbers: json.dumps(numbers, indent=1),
        lambda numbers: " ".join(map(str, numbers)),
        lambda numbers: str([number - 256 * (number > 127) for number in numbers]),
        lambda numbers: f"{numbers}\n{numbers}\n",
    ],
)
def test_decimal_bytes_are_read_as_such(written):
    done, messages = decoded("balise", written(list(bytes.fromhex(USER_9))))
    assert set(values(messages, "NID_BG")) == {9}, done.err


def test_a_list_that_could_be_hex_or_decimal_says_how_it_was_read():
    assert "read as hex" in decoded("radio", "[24, 10, 99]")[0].err
    assert "read as" not in decoded("radio", "24 10 99")[0].err
    assert "300 is no byte" in decoded("radio", "[155, 2, 300]")[0].err
