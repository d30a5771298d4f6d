"""System version 2.1 and SUBSET-027 v3.3.0, against bits put together by hand from their tables."""

import json

import pytest

from etcs_wire import DecodeError, decode, decode_fields, encode, explain
from etcs_wire.sessions import SessionVersions
from tests.commands import lab
from tests.wire.samples import ESTABLISHED, GENERAL, JRU, telegram

JRU_HEADER_BITS = 308
RBC = (1, 2)


def packed(*fields):
    text = "".join(f"{value:0{bits}b}" for value, bits in fields)
    text += "0" * (-len(text) % 8)
    return int(text, 2).to_bytes(len(text) // 8)


def record(number, *fields):
    header = encode("jru", {"NID_MESSAGE": 1, **JRU})
    rest = int.from_bytes(header) >> 4 & (1 << JRU_HEADER_BITS - 19) - 1
    length = (JRU_HEADER_BITS + sum(bits for _, bits in fields) + 7) // 8
    return packed((number, 8), (length, 11), (rest, JRU_HEADER_BITS - 19), *fields)


# SUBSET-026 v3.6.0 8.6.17 and 7.4.3.3: versions 2.1 and 1.1.
WITH_VERSIONS = packed((159, 8), (15, 10), (100, 32), (7, 24), (2, 8), (40, 13), (33, 7), (1, 5), (17, 7))


def test_session_established_lists_the_supported_versions():
    (packet,) = decode("radio", WITH_VERSIONS, system_version=2.1, strict=True)["packets"]
    assert packet["versions"] == [{"M_VERSION": 33}, {"M_VERSION": 17}]
    assert "bits" in decode("radio", WITH_VERSIONS)["packets"][0]
    with pytest.raises(DecodeError, match="packet 2 or 3 is missing"):
        decode("radio", encode("radio", ESTABLISHED), system_version=2.1, strict=True)


def test_the_rbc_no_longer_opens_a_session():
    data = encode("radio", GENERAL | {"NID_MESSAGE": 38})
    with pytest.raises(DecodeError, match="message 38 is undefined"):
        decode("radio", data, system_version=2.1)


def test_a_telegram_gets_the_new_names_only_on_request():
    flags = dict.fromkeys(["Q_SECTIONTIMER", "Q_ENDTIMER", "Q_DANGERPOINT", "Q_OVERLAP"], 0)
    authority = {
        "NID_PACKET": 12,
        "Q_DIR": 1,
        "Q_SCALE": 1,
        "V_MAIN": 8,
        "V_LOA": 4,
        "T_LOA": 9,
        "L_ENDSECTION": 5,
    }
    data = encode("balise", telegram(authority | flags, M_VERSION=33))
    assert decode("balise", data)["packets"][0]["V_LOA"] == 4
    assert decode("balise", data, system_version=2.1)["packets"][0]["V_EMA"] == 4


@pytest.mark.parametrize(("m_version", "meaning"), [(32, "NL"), (33, "spare value")])
def test_a_telegram_has_the_special_values_of_its_own_version(m_version, meaning):
    names = "Q_SCALE Q_TEXTCLASS Q_TEXTDISPLAY D_TEXTDISPLAY M_LEVELTEXTDISPLAY L_TEXTDISPLAY T_TEXTDISPLAY"
    names += " M_MODETEXTDISPLAY_2 M_LEVELTEXTDISPLAY_2 Q_TEXTCONFIRM Q_TEXT Q_DIR"
    text = {"NID_PACKET": 76, "M_MODETEXTDISPLAY": 11} | dict.fromkeys(names.split(), 0)
    fields = explain("balise", encode("balise", telegram(text, M_VERSION=m_version)))["fields"]
    assert next(field["meaning"] for field in fields if field["name"] == "M_MODETEXTDISPLAY") == meaning


@pytest.mark.parametrize(
    ("number", "rows"),
    [
        (
            2,
            "V_MAXTRAIN 7 NC_CDTRAIN 4 NC_TRAIN 15 L_TRAIN 12 T_TRACTION_CUT_OFF 12 M_BRAKE_POSITION 2 "
            "M_NOM_ROT_MASS 5 Q_BRAKE_CAPT_TYPE 1 M_BRAKE_PERCENTAGE 8 N_BRAKE_CONF 4 M_BRAKE_LAMBDA_CONF 3 "
            "T_BRAKE_SERVICE 12 T_BRAKE_SERVICE 12 M_LOADINGGAUGE 8 N_AXLE 10 M_AXLELOADCAT 7 N_ITER 5 "
            "N_ITER 5 M_AIRTIGHT 2",
        ),
        (20, "M_SDMTYPE 2 M_SDMSUPSTAT 3 V_PERM 10 V_SBI 10 V_TARGET 10 D_TARGET 15 V_RELEASE 10 M_TTI 4"),
        (24, "Q_RBCENTRY 2"),
        (46, "V_SETSPEED 10"),
        (
            47,
            "Q_SERVICEBRAKEINTERFACE 1 Q_SERVICEBRAKEFEEDBACK 1 M_REGENERATIVEBRAKE 2 M_EDDYCURRENTBRAKE 2 "
            "M_MAGNETICSHOEBRAKE 2 M_ELECTROPNEUMATICBRAKE 2 Q_SPECADDBRAKEINDADH 1 "
            "Q_TRACTIONCUTOFFINTERFACE 1",
        ),
        (48, "NID_MN 24"),
        (49, "NID_OPERATIONAL 32"),
    ],
)
def test_record_has_the_rows_of_the_standard(number, rows):
    printed = list(zip(rows.split()[::2], map(int, rows.split()[1::2]), strict=True))
    fields = decode_fields("jru", record(number, *((0, bits) for _, bits in printed)), system_version=2.1)
    assert [(field.name, field.bits) for field in fields if field.offset >= JRU_HEADER_BITS] == printed


def test_track_conditions_have_signed_distances():
    platform = (9, 4), (0xFFFE, 16), (2, 4), (1, 2), (0x8000, 16)
    air_tightness = (2, 4), (300, 15), (50, 16)
    found = decode("jru", record(45, (2, 2), (2, 5), *platform, *air_tightness), system_version=2.1)
    assert (found["Q_SCALE"], found["Q_SCALE_2"]) == (1, 2)
    assert found["conditions"] == [
        {
            "M_TRACKCOND_TI": 9,
            "D_MINSFE_TO_END": -2,
            "M_PLATFORM": 2,
            "Q_PLATFORM": 1,
            "D_MAXSFE_TO_START": -32768,
        },
        {"M_TRACKCOND_TI": 2, "D_MINSRE_TO_END": 300, "D_MAXSFE_TO_START": 50},
    ]


@pytest.mark.parametrize(
    ("version", "meaning"), [(2, "hide geographical position"), (2.1, "select non-slippery rail")]
)
def test_driver_action_33_has_another_meaning(version, meaning):
    assert explain("jru", record(11, (33, 8)), system_version=version)["fields"][-1]["meaning"] == meaning


def test_the_commands_take_version_2_1_there_and_back(tmp_path):
    decoded = lab("decode", "radio", WITH_VERSIONS.hex(), "--json", "--system-version", "2.1").stdout
    assert [field["value"] for field in json.loads(decoded)["fields"][-3:]] == [33, 1, 17]
    (tmp_path / "m.json").write_text(decoded)
    assert lab("encode", "radio", tmp_path / "m.json").stdout.strip() == WITH_VERSIONS.hex().upper()
    assert lab("decode", "radio", "00", "--system-version", "2.2").returncode == 2


def announcement(m_version):
    return encode("radio", GENERAL | {"NID_MESSAGE": 32, "M_VERSION": m_version})


@pytest.mark.parametrize(
    ("highest", "m_version", "version"), [(2, 16, 1), (2.1, 17, 1), (2, 33, 2), (2.1, 32, 2), (2.1, 34, 2.1)]
)
def test_a_session_has_the_highest_version_that_both_ends_have(highest, m_version, version):
    sessions = SessionVersions(highest)
    sessions.follow(RBC, announcement(m_version))
    assert (sessions.of(RBC), sessions.of((3, 4)), sessions.of(RBC, WITH_VERSIONS)) == (version, 2, 2.1)


def test_only_a_new_session_changes_the_version():
    sessions = SessionVersions()
    for data in (announcement(16), encode("radio", ESTABLISHED), announcement(32)):
        sessions.follow(RBC, data)
    assert sessions.of(RBC) == 1
    for data in (encode("radio", ESTABLISHED | {"NID_MESSAGE": 155}), announcement(32)):
        sessions.follow(RBC, data)
    assert sessions.of(RBC) == 2
