"""Telegrams and messages from outside the project."""

import json
from pathlib import Path

import pytest

from etcs_orchestrator.cli import codec
from etcs_wire import decode, decode_fields, encode, encode_fields, explain, message_bits

SOURCE = Path(__file__).parents[3] / "shared" / "vectors" / "messages.jsonl"
if not SOURCE.exists():
    pytest.skip("the outside vectors are not at ../shared/vectors", allow_module_level=True)

ALL = [json.loads(line) for line in SOURCE.read_text(encoding="utf-8").splitlines()]
PLAIN = [vector for vector in ALL if vector["kind"] != "shaped"]
RENAMED_LATER = {"V_EMA": "V_LOA", "T_EMA": "T_LOA"}


def parts(vector):
    return (
        vector["kind"],
        bytes.fromhex(vector["hex"]),
        {"system_version": int(float(vector["system_version"]))},
    )


@pytest.mark.parametrize("vector", [vector for vector in PLAIN if "fields" in vector])
def test_decodes_to_the_stated_fields(vector):
    kind, data, options = parts(vector)
    fields = decode_fields(kind, data, **options)
    assert [(field.name, field.value) for field in fields] == [
        (RENAMED_LATER.get(name, name), value) for name, value in vector["fields"]
    ]
    assert [field.bits for field in fields] == vector["widths"]
    assert message_bits(kind, data, **options) == sum(vector["widths"])


@pytest.mark.parametrize("vector", PLAIN)
def test_encodes_back_to_the_same_bits(vector):
    kind, data, options = parts(vector)
    record = decode(kind, data, **options)
    assert [packet["NID_PACKET"] for packet in record["packets"]] == [
        n for n in vector["packets"] if n != 255
    ]
    assert encode(kind, record, **options) == data
    explained = explain(kind, data, **options)
    assert encode_fields(kind, explained["fields"], padding=explained.get("padding", ""), **options) == data


@pytest.mark.parametrize("vector", [vector for vector in ALL if vector["kind"] == "shaped"])
def test_a_shaped_telegram_is_explained_and_encodes_back_if_it_is_a_correct_one(vector, tmp_path, capsys):
    explained = explain("shaped", bytes.fromhex(vector["hex"]))
    assert explained["user_hex"] == vector["user_hex"]
    if vector["packets"]:
        assert [field["value"] for field in explained["fields"] if field["name"] == "NID_PACKET"] == vector[
            "packets"
        ]
    path = tmp_path / "telegram.json"
    path.write_text(json.dumps(explained), encoding="utf-8")
    codec.encode(codec.Kind.SHAPED, path)
    assert (capsys.readouterr().out.strip() == vector["hex"]) is vector["conditions_met"]
