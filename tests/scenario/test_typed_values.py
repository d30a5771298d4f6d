"""Values as engineers type them: telephone numbers, balise groups, missing balises and air-gap bits."""

import random

import jsonschema_rs
import pytest

from etcs_orchestrator.scenario import messages
from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.scenario.filling import Setting
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.schema import json_schema
from etcs_orchestrator.scenario.variables import Condition
from etcs_orchestrator.text import yamlfile
from etcs_orchestrator.text.errors import InputError
from etcs_wire import decode
from etcs_wire.shaping import shape

USER = "A0007FAC01C20A601FBFFFC000007F80"  # An immediate order to level 0.
SHAPED = "D712AD8CB3EF1B14037A1CD2D5084A04E0B345BC3BF21291E5269D25024050969BCD0C3733ABCBCE8934B0"
SETTING = Setting(ntc={}, front_mm=0, reference_mm=0)


def text(action):
    return (
        f"id: t\ntitle: t\ncombinations: {{L2: FS}}\nsteps:\n  - {{step: 1, do: {action}}}\nend: {{mode: FS}}"
    )


def read(action):
    [variant] = parse_scenario(text(action), "t.yaml").variants()
    return plan(variant).body.steps[0].do[0]


def sent(variables):
    return messages.radio_message(read(f"{{radio: {{message: 24, {variables}}}}}").radio, 1, SETTING)[0]


@pytest.mark.parametrize(
    ("typed", "bits"),
    [
        ("1234", 0x1234FFFFFFFFFFFF),
        ('"4660"', 0x4660FFFFFFFFFFFF),
        ("0031881234", 0x0031881234FFFFFF),
        ("0110", 0x0110FFFFFFFFFFFF),
        ("0031 88-1234", 0x0031881234FFFFFF),
        ("1234 ffff FFFF FFFF", 0x1234FFFFFFFFFFFF),
        ("1234567890123456", 0x1234567890123456),
        ("Short", 2**64 - 1),
        ("18446744073709551615", 2**64 - 1),
        (str(0x00352007FFFFFFFF), 0x00352007FFFFFFFF),
        (str(0x00012345FFFFFFFF), 0x00012345FFFFFFFF),
        (f'"{0x00012345FFFFFFFF}"', 0x00012345FFFFFFFF),
        ("0x1234FFFFFFFFFFFF", 0x1234FFFFFFFFFFFF),
        ("0x4D2", 1234),
    ],
)
def test_a_telephone_number_is_coded_from_the_left_and_filled_with_f(typed, bits):
    assert sent(f"packets: [{{packet: 42, NID_RADIO: {typed}}}]")["packets"][0]["NID_RADIO"] == bits
    assert read(f"{{enter: {{rbc_contact: {{nid_radio: {typed}}}}}}}").enter.rbc_contact.nid_radio == bits
    assert Condition("NID_RADIO", yamlfile.parse(typed, "t").data).met(bits, str)


@pytest.mark.parametrize("typed", ["426/353", "426 / 353", "{NID_C: 426, nid_bg: 353}", "6979937"])
def test_an_lrbg_is_its_country_and_its_group(typed):
    assert sent(f"NID_LRBG: {typed}")["NID_LRBG"] == 6979937
    condition = Condition("NID_LRBG", yamlfile.parse(typed, "t").data)
    assert condition.met(6979937, str) and not condition.met(353, str)


def test_the_word_missing_leaves_a_balise_out():
    action = "{balise: {telegrams: [{packets: [12]}, missing]}}"
    first, second = messages.telegrams(read(action).balise, 1, SETTING)
    assert first[0]["N_TOTAL"] == 1 and second is None
    assert jsonschema_rs.is_valid(json_schema(), yamlfile.parse(text(action), "t").data)


@pytest.mark.parametrize("bits", [SHAPED, shape(bytes.fromhex(USER), long=True).hex()], ids=["short", "long"])
def test_a_shaped_telegram_is_laid_with_its_user_bits(bits):
    laid = read(f'{{balise: {{hex: "{bits}"}}}}').balise.hex
    assert decode("balise", laid)["packets"] == decode("balise", bytes.fromhex(USER))["packets"]


def test_user_bits_of_any_length_stay_as_they_are():
    chance = random.Random(1)
    for length in (0, 1, 42, 43, 43, 43, 44, 58, 104):
        for data in (chance.randbytes(length), bytes.fromhex(USER).ljust(length, b"\xff")):
            assert read(f'{{balise: {{hex: "{data.hex()}"}}}}').balise.hex == data


@pytest.mark.parametrize(
    ("action", "message"),
    [
        ("{balise: {packets: [{packet: 42, NID_RADIO: 4660}]}}", 'write "4660" or 0x0000000000001234'),
        ("{enter: {rbc_contact: {nid_radio: 1}}}", 'write "1" or 0x0000000000000001'),
        ("{balise: {packets: [{packet: 42, NID_RADIO: 00123456789012345}]}}", "up to 16 digits"),
        ("{balise: {packets: [{packet: 42, NID_RADIO: 12F4}]}}", "up to 16 digits"),
        ("{radio: {message: 24, NID_LRBG: 426/16384}}", "NID_BG up to 16383"),
        ("{radio: {message: 24, NID_LRBG: {NID_BG: 3}}}", "as 426/353"),
        ("{balise: {telegrams: [mising]}}", "(closest: 'missing')"),
        (f'{{balise: {{hex: "{SHAPED.replace("AD8C", "AD8D")}"}}}}', "shaped telegram that no receiver"),
        (f'{{balise: {{hex: "{SHAPED}00"}}}}', "shaped telegram that no receiver"),
    ],
)
def test_what_is_unclear_is_refused_with_its_line(action, message):
    with pytest.raises(InputError, match=r"t\.yaml:5: ") as raised:
        parse_scenario(text(action), "t.yaml").validate()
    assert message in str(raised.value)
