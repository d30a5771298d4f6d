"""Every layout, filled with seeded random values, comes back from its bytes unchanged."""

import random

import pytest

from etcs_wire import (
    DecodeError,
    decode,
    decode_fields,
    encode,
    encode_fields,
    explain,
    message_bits,
    tree,
    variable_names,
)
from etcs_wire.tables import etcs, etcs_v1, etcs_v2_1, etcs_variables, jru, jru_v3_3, stm
from tests.wire.samples import BALISE, ESTABLISHED, GENERAL, JRU, LOOP, general, telegram
from tests.wire.strategies import random_record

ROUNDS = 12
VERSIONS = {
    1: (etcs_v1, etcs_v1.VARIABLES),
    2: (etcs, etcs_variables.VARIABLES),
    2.1: (etcs_v2_1, etcs_v2_1.VARIABLES),
}
RECORDS = {2: jru, 2.1: jru_v3_3}


def numbers(table):
    return [
        (version, number) for version, (tables, _) in VERSIONS.items() for number in getattr(tables, table)
    ]


def without_lengths(record):
    lengths = ("L_MESSAGE", "L_PACKET", "NID_STMPACKET", "L_STMPACKET")
    bare = {key: value for key, value in record.items() if key not in lengths}
    if "packets" in bare:
        bare["packets"] = [without_lengths(packet) for packet in bare["packets"]]
    return bare


def check(kind, record, version=2):
    options = {"system_version": version}
    data = encode(kind, record, **options)
    decoded = decode(kind, data, **options)
    assert without_lengths(decoded) == record
    assert encode(kind, decoded, **options) == data

    fields = decode_fields(kind, data, **options)
    sent = "".join(f"{field.value:0{field.bits}b}" for field in fields)
    assert f"{int.from_bytes(data):0{8 * len(data)}b}".startswith(sent)
    assert fields[-1].offset + fields[-1].bits == len(sent) == message_bits(kind, data, **options)
    assert {field.name for field in fields} <= variable_names(kind)
    assert encode_fields(kind, fields, **options) == data
    return data


def check_damage(kind, data, rng, version=2):
    """Cut short it is refused. With one bit flipped it is refused, or read to exactly those bits."""
    options = {"system_version": version}
    with pytest.raises(DecodeError) as refusal:
        decode(kind, data[: rng.randrange(len(data))], **options)
    assert refusal.value.offset is not None
    flipped = (int.from_bytes(data) ^ 1 << rng.randrange(8 * len(data))).to_bytes(len(data))
    try:
        record = decode(kind, flipped, **options)
    except DecodeError as error:
        assert 0 <= error.offset <= 8 * len(data)
    else:
        assert encode(kind, record, **options) == flipped


@pytest.mark.parametrize(("version", "number"), numbers("TO_TRAIN"))
def test_track_to_train_packet(version, number):
    tables, variables = VERSIONS[version]
    rng = random.Random(number)
    for turn in range(ROUNDS):
        head = {"NID_PACKET": number} | ({"Q_DIR": turn % 3} if number else {})
        packet = head | random_record(tables.TO_TRAIN[number].body, variables, rng)
        kind, header = (("balise", BALISE), ("loop", LOOP), ("radio", GENERAL))[turn % 3]
        stated = {} if kind == "radio" else {"M_VERSION": {1: 16, 2: 32, 2.1: 33}[version]}
        check_damage(kind, check(kind, {**header, **stated, "packets": [packet]}, version), rng, version)


@pytest.mark.parametrize(("version", "number"), numbers("TO_TRACK"))
def test_train_to_track_packet(version, number):
    tables, variables = VERSIONS[version]
    rng = random.Random(number)
    for _ in range(ROUNDS):
        packet = {"NID_PACKET": number} | random_record(tables.TO_TRACK[number].body, variables, rng)
        check_damage("radio", check("radio", {**ESTABLISHED, "packets": [packet]}, version), rng, version)


@pytest.mark.parametrize(("version", "number"), numbers("MESSAGES"))
def test_radio_message(version, number):
    tables, variables = VERSIONS[version]
    rng = random.Random(number)
    header = {**(GENERAL if number < 128 else ESTABLISHED), "NID_MESSAGE": number, "packets": []}
    for _ in range(ROUNDS):
        record = header | random_record(tables.MESSAGES[number].body, variables, rng)
        check_damage("radio", check("radio", record, version), rng, version)


@pytest.mark.parametrize("number", stm.PACKETS)
def test_stm_packet_alone_and_in_a_juridical_record(number):
    rng = random.Random(number)
    for _ in range(ROUNDS):
        packets = [{"NID_PACKET": number} | random_record(stm.PACKETS[number].body, stm.VARIABLES, rng)]
        check_damage("stm", check("stm", {"NID_STM": 20, "packets": packets}), rng)
    data = check("jru", {"NID_MESSAGE": 14, **JRU, "NID_STMX": 20, "NID_STMEVENT": 2, "packets": packets})
    assert f"STM-{number}: " in tree("jru", data)


@pytest.mark.parametrize(
    ("version", "number"), [(v, n) for v, tables in RECORDS.items() for n in tables.MESSAGES]
)
def test_juridical_message(version, number):
    tables, options = RECORDS[version], {"system_version": version}
    rng = random.Random(number)
    embedded = {"radio": general(), "balise": telegram(), "loop": LOOP}
    for _ in range(ROUNDS):
        layout = (jru.HEADER, tables.MESSAGES[number].body)
        record = {"NID_MESSAGE": number} | random_record(layout, tables.VARIABLES, rng)
        if kind := jru.EMBEDDED.get(number):
            record["data"] = encode(kind, embedded[kind])
        if record.get("NID_STMEVENT") == 2:
            record["packets"] = [{"NID_PACKET": 15, "NID_STMSTATE": 7}]
        if "bits" in record:  # with no length of its own, it runs to the end of the last byte
            record["bits"] += "0" * ((4 - len(record["bits"])) % 8)
        data = check("jru", record, version)
        check_damage("jru", data, rng, version)
        assert encode_fields("jru", explain("jru", data, **options)["fields"], **options) == data


@pytest.mark.parametrize("kind", ["balise", "loop", "radio", "stm", "jru"])
def test_random_bytes_are_refused_with_a_place_or_read_exactly(kind):
    rng = random.Random(kind)
    refused = 0
    for _ in range(500):
        data = rng.randbytes(rng.choice((0, 1, 5, 11, 27, 50, 104, 105, 3000)))
        try:
            assert encode(kind, decode(kind, data)) == data
        except DecodeError as error:
            assert f"bit {error.offset}" in str(error)
            refused += 1
    assert refused > 450
