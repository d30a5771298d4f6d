"""Bad records and bad bytes are refused with their place, and tolerated oddities are kept."""

import pickle

import pytest

from etcs_wire import (
    DecodeError,
    EncodeError,
    WireError,
    decode,
    decode_fields,
    encode,
    encode_fields,
    message_bits,
)
from tests.wire.samples import ESTABLISHED, GENERAL, JRU, LOOP, TSR, general, telegram, with_bits

LEVELS = {"NID_PACKET": 46, "Q_DIR": 1}
UNKNOWN = {"NID_PACKET": 99, "Q_DIR": 1, "bits": "10110"}
NO_SPEED = {key: value for key, value in TSR.items() if key != "V_TSR"}
ONE_TSR = encode("balise", telegram(TSR))
STATE = {"NID_STM": 20, "packets": [{"NID_PACKET": 15, "NID_STMSTATE": 7}]}


def refusal(error, call, *arguments, **options):
    with pytest.raises(error) as caught:
        call(*arguments, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("packet", "message"),
    [
        (NO_SPEED, "packet 65, V_TSR, bit 114: is missing"),
        (NO_SPEED | {"v_tsr": 1}, "packet 65, V_TSR, bit 114: is missing (the record has 'v_tsr')"),
        (TSR | {"V_TSR": 128}, "packet 65, V_TSR, bit 114: 128 is outside 0 to 127"),
        (TSR | {"V_TSR": -1}, "packet 65, V_TSR, bit 114: -1 is outside 0 to 127"),
        (TSR | {"V_TSR": 1.5}, "packet 65, V_TSR, bit 114: 1.5 is not a whole number (0 to 127)"),
        (TSR | {"V_TSR": "50"}, "packet 65, V_TSR, bit 114: '50' is not a whole number (0 to 127)"),
        (TSR | {"Q_FRONTS": 1}, "packet 65, Q_FRONTS: does not belong here (closest: Q_FRONT)"),
        (
            TSR | {"L_PACKET": 70},
            "packet 65, L_PACKET, bit 60: is given as 70 but comes to 71; it can be left out",
        ),
        (
            LEVELS | {"levels": [{"M_LEVELTR": 0, "NID_NTC": 20}]},
            "packet 46, levels[0], NID_NTC: is sent only if M_LEVELTR is 1",
        ),
        (
            LEVELS | {"levels": [{"M_LEVELTR": 0}, {"M_LEVELTR": 1}]},
            "packet 46, levels[1], NID_NTC, bit 84: is missing",
        ),
        (LEVELS | {"levels": []}, "packet 46, levels: has 0 entries; it takes 1 to 32"),
        (LEVELS | {"levels": [{"M_LEVELTR": 0}] * 33}, "packet 46, levels: has 33 entries; it takes 1 to 32"),
        (LEVELS | {"levels": [0]}, "packet 46, levels[0]: expected variables with their values, not 0"),
        (
            LEVELS | {"levels": [{"M_LEVELTR": 0}], "N_ITER": 1},
            "packet 46, N_ITER, bit 76: is given as 1 but comes to 0; it can be left out",
        ),
        (UNKNOWN | {"bits": 101}, "packet 99, bits: must be a string of 0 and 1 (in YAML, put it in quotes)"),
        (
            {"NID_PACKET": 99, "Q_DIR": 1},
            "NID_PACKET, bit 50: packet 99 is undefined here; give its body as 'bits'",
        ),
        (UNKNOWN | {"bits": "1" * 750}, "the telegram takes 831 bits; 830 fit"),
    ],
)
def test_a_bad_packet_is_refused_by_name(packet, message):
    assert refusal(EncodeError, encode, "balise", telegram(packet)) == message


def test_the_longest_list_and_telegram_fit():
    levels = [{"M_LEVELTR": 0}] * 32
    data = encode("balise", telegram(LEVELS | {"levels": levels}))
    assert decode("balise", data)["packets"][0]["levels"] == levels
    assert message_bits("balise", encode("balise", telegram(UNKNOWN | {"bits": "1" * 749}))) == 830


def test_a_surplus_key_is_found_beside_a_count_that_two_lists_share():
    sections = {
        "NID_PACKET": 11,
        "NC_CDTRAIN": 0,
        "NC_TRAIN": 0,
        "L_TRAIN": 1,
        "V_MAXTRAIN": 1,
        "M_LOADINGGAUGE": 0,
        "M_AXLELOADCAT": 0,
        "M_AIRTIGHT": 0,
        "N_AXLE": 4,
        "N_ITER": 0,
    }
    assert encode("radio", ESTABLISHED | {"packets": [sections]})
    assert "V_TSR" in refusal(
        EncodeError, encode, "radio", ESTABLISHED | {"packets": [sections | {"V_TSR": 1}]}
    )


def test_a_signed_variable_has_signed_limits():
    record = GENERAL | {"NID_MESSAGE": 33, "Q_SCALE": 1}
    assert decode_fields("radio", encode("radio", record | {"D_REF": -32768}))[-1].value == 0x8000
    assert refusal(EncodeError, encode, "radio", record | {"D_REF": 32768}) == (
        "message 33, D_REF, bit 77: 32768 is outside -32768 to 32767"
    )


@pytest.mark.parametrize(
    ("kind", "data", "message"),
    [
        ("balise", ONE_TSR[:4], "NID_C, bit 25: needs 10 bits, but the data ends after 7"),
        ("balise", ONE_TSR[:12], "packet 65, L_PACKET, bit 60: says 71 bits, but the data ends after 46"),
        ("balise", ONE_TSR[:16], "bit 121: the data ends without packet 255"),
        (
            "balise",
            with_bits(ONE_TSR, 60, 13, 0),
            "packet 65, L_PACKET, bit 60: 0 bits is less than the packet's header",
        ),
        (
            "balise",
            with_bits(ONE_TSR, 60, 13, 72),
            "packet 65, L_PACKET, bit 60: says 72 bits, but the variables take 71",
        ),
        (
            "balise",
            with_bits(ONE_TSR, 60, 13, 70),
            "packet 65, V_TSR, bit 114: needs 7 bits, but the packet, by its L_PACKET, ends after 6",
        ),
        (
            "balise",
            ONE_TSR.ljust(105, b"\xff"),
            "bit 830: 105 bytes is more than the 830 user bits of a telegram",
        ),
        (
            "radio",
            encode("radio", GENERAL) + b"\0",
            "message 24, L_MESSAGE, bit 8: says 10 bytes, but there are 11",
        ),
        ("radio", b"\x4d\x00", "NID_MESSAGE, bit 0: message 77 is undefined"),
        ("radio", b"", "NID_MESSAGE, bit 0: needs 8 bits, but the data ends after 0"),
        ("stm", b"\x14\x02", "NID_PACKET, bit 16: needs 8 bits, but the data ends after 0"),
        (
            "jru",
            with_bits(encode("jru", {"NID_MESSAGE": 1, **JRU}) + b"\0", 8, 11, 40),
            "message 1, L_MESSAGE, bit 8: says 40 bytes, but the variables take 39",
        ),
    ],
)
def test_bad_bytes_are_refused_with_their_place(kind, data, message):
    assert (
        refusal(DecodeError, decode, kind, data) == refusal(DecodeError, decode_fields, kind, data) == message
    )


@pytest.mark.parametrize(
    ("kind", "record", "message"),
    [
        ("balise", telegram(TSR | {"V_TSR": 121}), "packet 65, V_TSR, bit 114: 121 is a spare value"),
        (
            "balise",
            telegram(TSR | {"V_TSR": 121}, M_VERSION=33),
            "packet 65, V_TSR, bit 114: 121 is a spare value",
        ),
        ("balise", telegram(M_DUP=3), "M_DUP, bit 15: 3 is a spare value"),
        ("balise", telegram(M_VERSION=18), "M_VERSION, bit 1: 18 is a spare value"),
        ("balise", telegram(Q_MEDIA=1), "Q_MEDIA, bit 8: must be 0 here"),
        ("balise", telegram(UNKNOWN), "NID_PACKET, bit 50: packet 99 is undefined"),
        (
            "balise",
            telegram({"NID_PACKET": 45, "Q_DIR": 1, "NID_MN": 0x12F4FF}),
            "packet 45, NID_MN, bit 73: 1242367 is a spare value",
        ),
        ("radio", general(UNKNOWN), "message 24, NID_PACKET, bit 75: packet 99 is undefined"),
        (
            "radio",
            ESTABLISHED | {"NID_MESSAGE": 136},
            "message 136, NID_PACKET, bit 74: packet 0 or 1 is missing or out of place",
        ),
        (
            "stm",
            {"NID_STM": 20, "packets": [{"NID_PACKET": 15, "NID_STMSTATE": 5}]},
            "STM-15, NID_STMSTATE, bit 37: 5 is a spare value",
        ),
        (
            "stm",
            {"NID_STM": 20, "packets": [{"NID_PACKET": 199, "bits": ""}]},
            "NID_PACKET, bit 16: STM-199 is undefined",
        ),
    ],
)
def test_only_strict_decoding_refuses_what_is_spare_or_incomplete(kind, record, message):
    data = encode(kind, record)
    assert encode(kind, decode(kind, data)) == data
    assert refusal(DecodeError, decode, kind, data, strict=True) == message


def test_strict_decoding_passes_unknown_packets_that_the_standards_allow():
    supplier = {"NID_STM": 20, "packets": [{"NID_PACKET": 200, "bits": "1"}]}
    for kind, record, options in [
        ("balise", telegram(UNKNOWN, TSR | {"V_TSR": 120}, M_VERSION=33), {}),
        ("radio", general(UNKNOWN), {"later_version": True}),
        ("stm", supplier, {}),
    ]:
        first = decode(kind, encode(kind, record), strict=True, **options)["packets"][0]
        assert first["bits"] == record["packets"][0]["bits"]


def test_an_unknown_packet_is_kept_by_its_length_and_the_next_is_read():
    packets = decode("balise", encode("balise", telegram(UNKNOWN, TSR)))["packets"]
    assert packets == [UNKNOWN | {"L_PACKET": 28}, TSR | {"L_PACKET": 71}]


def test_packets_of_an_unknown_system_version_are_not_interpreted():
    data = encode("balise", telegram(TSR, M_VERSION=48))
    record = decode("balise", data)
    assert set(record["packets"][0]) == {"NID_PACKET", "Q_DIR", "L_PACKET", "bits"}
    assert encode("balise", record) == data


def test_a_radio_message_may_end_with_packet_255_but_not_go_on_after_it():
    data = encode("radio", general(TSR, {"NID_PACKET": 255}))
    record = decode("radio", data, strict=True)
    assert (len(data), len(record["packets"]), record["end_packet"]) == (20, 1, True)
    assert encode("radio", record) == data
    longer = with_bits(data + b"\0", 8, 10, 21)
    assert refusal(DecodeError, decode, "radio", longer).endswith("packet 255 is followed by more data")


def test_padding_of_any_value_is_accepted_and_kept():
    data = with_bits(encode("stm", STATE), 41, 7, 0b1010101)
    record = decode("stm", data, strict=True)
    assert (record["packets"][0]["NID_STMSTATE"], record["padding"]) == (7, "1010101")
    assert encode("stm", record) == data


@pytest.mark.parametrize(
    ("number", "kind", "inner", "last"),
    [
        (6, "balise", telegram(), "NID_PACKET"),
        (7, "loop", LOOP, "NID_PACKET"),
        (9, "radio", GENERAL, "NID_LRBG"),
    ],
)
def test_an_embedded_message_may_be_recorded_without_its_own_padding(number, kind, inner, last):
    message = encode(kind, inner)
    peer = {"NID_C": 1, "NID_RBC": 2} if kind == "radio" else {}
    padded = encode("jru", {"NID_MESSAGE": number, **JRU, **peer, "data": message.hex()})
    tight = with_bits(padded[:-1], 8, 11, len(padded) - 1)
    for data in (padded, tight):
        assert decode("jru", data)["data"] == message
        assert decode_fields("jru", data)[-1].name == last
        assert encode("jru", decode("jru", data)) == data


def test_a_record_of_a_corrupt_telegram_is_valid_and_shows_no_fields_of_it():
    data = encode("jru", {"NID_MESSAGE": 6, **JRU, "data": ONE_TSR[:12]})
    assert decode("jru", data, strict=True)["data"] == ONE_TSR[:12]
    assert [field.name for field in decode_fields("jru", data)[22:]] == ["OTHER_DATA"] * 12


def test_a_flat_list_must_follow_the_layout():
    fields = [field._asdict() for field in decode_fields("stm", encode("stm", STATE))]
    *head, state = fields
    for changed, message in [
        (
            [*head, state | {"name": "NID_STMSTATEORDER"}],
            "fields[4], NID_STMSTATEORDER, bit 37: the layout has NID_STMSTATE of 4 bits here",
        ),
        (
            [*head, state | {"value": 16}],
            "fields[4], NID_STMSTATE, bit 37: 16 does not fit in 4 unsigned bits",
        ),
        (
            [*head, state | {"bits": 10**12}],
            "fields[4], NID_STMSTATE, bit 37: 1000000000000 bits do not fit in a message",
        ),
        ([*fields, state], "fields[5], NID_STMSTATE: comes after the end"),
        (head, "L_MESSAGE, bit 8: says 6 bytes, but there are 5"),
    ]:
        assert refusal(EncodeError, encode_fields, "stm", changed) == message


def test_an_unknown_kind_or_version_is_named():
    assert "the kinds are balise, loop" in refusal(WireError, decode, "telegram", b"")
    assert "1, 2 or 2.1, not 3" in refusal(WireError, decode, "radio", b"", system_version=3)


def test_an_error_keeps_its_place_between_processes():
    error = pickle.loads(pickle.dumps(DecodeError("why", "packet 5", "D_LINK", 75)))
    assert (error.where, error.variable, error.offset) == ("packet 5", "D_LINK", 75)
