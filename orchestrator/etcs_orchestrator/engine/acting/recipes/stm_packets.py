"""What the lab tells an STM under test of the train: cab A open, working brakes and an exact odometer."""

from etcs_orchestrator.engine.acting import driver
from etcs_orchestrator.scenario import messages
from etcs_orchestrator.scenario.filling import Setting
from etcs_wire import Record
from etcs_wire.codes import M_LEVEL, M_MODE

ODOMETER_PERIOD_MS = 500
VERSION: Record = {"NID_PACKET": 1, "N_VERMAJOR": 4, "N_VERMINOR": 0}
ODOMETER_PARAMETERS: Record = {"NID_PACKET": 9, "T_ODOCYCLE": ODOMETER_PERIOD_MS // 10, "T_ODOMAXPROD": 10}

_PACKET_3 = messages.packet({"packet": 3}, Setting({}))
_FIRST_VALUE = list(_PACKET_3).index("V_NVSHUNT")
NATIONAL_VALUES: Record = {"NID_PACKET": 178, "Q_SCALE": 1} | dict(list(_PACKET_3.items())[_FIRST_VALUE:])

_TRAIN = driver.TRAIN_DATA
TRAIN_DATA: tuple[Record, ...] = (
    {
        "NID_PACKET": 175, "NC_CDTRAIN": _TRAIN.nc_cdtrain, "NC_TRAIN": _TRAIN.nc_train,
        "L_TRAIN": _TRAIN.length_m, "V_MAXTRAIN": _TRAIN.max_speed_kmh // 5,
        "M_LOADINGGAUGE": _TRAIN.m_loadinggauge, "M_AXLELOADCAT": _TRAIN.m_axleloadcat,
        "M_AIRTIGHT": _TRAIN.m_airtight, "M_TRAINTYPE": 255, "tractions": [],
    },
    {
        "NID_PACKET": 176, "T_BRAKE_SERVICE": 80, "T_BRAKE_EMERGENCY": 60, "T_TRACTION_CUT_OFF": 100,
        "M_BRAKE_POSITION": 0, "M_BRAKE_PERCENTAGE_STM": _TRAIN.brake_percentage,
    },
)  # fmt: skip

# Q_ADDR: 2 is safety level 4, and 3 a function that is not there.
_FUNCTIONS = dict.fromkeys(("JD", "DMI_CHANNEL1", "ODO", "TI", "BI"), 2) | {
    f"DMI_CHANNEL{number}": 3 for number in (2, 3, 4)
}
_COMMANDS = ("RB", "MSH", "EDCBEB", "EDCBSB", "PANTO", "FLAP", "MS", "TR_C")


def greetings(level: str, mode: str, nid_ntc: int) -> dict[str, list[Record]]:
    """What each function sends once its connection is established (SUBSET-035 10.1, 10.5, 10.6, 11.1)."""
    addresses = {f"N_ADDR_{name}": 2 for name in _FUNCTIONS}
    safety = {f"Q_ADDR_{name}": code for name, code in _FUNCTIONS.items()}
    ntc = {"NID_NTC": nid_ntc} if level == "LNTC" else {}
    desk = mode not in ("SL", "PS")
    return {
        "control": [
            {"NID_PACKET": 2, **addresses, **safety},
            {"NID_PACKET": 5, "M_LEVEL": M_LEVEL[level], **ntc, "M_MODESTM": M_MODE[mode]},
            {"NID_PACKET": 7, "Q_OVR_STATUS": 0},
            {"NID_PACKET": 30, "NID_DRV_LANG": int.from_bytes(b"en")},
            {"NID_PACKET": 31, "NID_DMICHANNEL": int(desk)},
            {"NID_PACKET": 47, "Q_BTM_ALARM": 0},
        ],
        "tiu": [
            {"NID_PACKET": 139, "M_TITR_STATUS": 1, "M_TIDIR_STATUS": 1, "M_TICAB_STATUS": 1 if desk else 3},
            {"NID_PACKET": 141} | {f"M_TI{name}_CMD_AVAIL": 1 for name in _COMMANDS},
        ],
        "biu": [
            {"NID_PACKET": 136, "M_BIEB_STATUS": 2, "M_BISB_STATUS": 2},
            {"NID_PACKET": 143, "T_EB_MAXDELAY": 10, "T_SB_MAXDELAY": 10},
        ],
        "jd": [],
        "dmi": [],
    }


def additional_data(nid_engine: int) -> Record:
    time = {"YEAR": 26, "MONTH": 1, "DAY": 1, "HOUR": 8, "MINUTES": 0, "SECONDS": 0, "TTS": 0}
    train = {"NID_ENGINE": nid_engine, "M_ADHESION": 1, "NID_OPERATIONAL_STM": 0x5678FFFF}
    return {"NID_PACKET": 177, **train, **time}


def data_entry_flag(*, start: bool) -> Record:
    return {"NID_PACKET": 184, "M_DATAENTRYFLAG": int(start)}


def odometer(t_ms: int, speed_mm_s: int, distance_mm: int) -> Record:
    speeds = dict.fromkeys(("V_MAX", "V_EST", "V_MIN"), speed_mm_s // 10)
    distances = dict.fromkeys(("D_MAX", "D_EST", "D_MIN"), distance_mm // 10)
    return {"NID_PACKET": 8, "T_ODO": t_ms, **speeds, **distances, "D_RES": 1}
