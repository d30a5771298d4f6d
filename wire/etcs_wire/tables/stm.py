"""The variables and packets of the STM application layer (SUBSET-058, FFFIS STM version 4.0)."""

from etcs_wire import codes
from etcs_wire.layout import Layout, Octets, Repeat, When
from etcs_wire.tables import etcs, etcs_variables, jru
from etcs_wire.tables.etcs_variables import YES_NO, distance, speed
from etcs_wire.variable import Variable, choice, define, number

#: Packet numbers that are left to suppliers.
PRIVATE = range(200, 256)

_FUNCTIONS = ("JD", *(f"DMI_CHANNEL{n}" for n in range(1, 5)), "ODO", "TI", "BI")
_ADDRESSES = " ".join(f"N_ADDR_{name} Q_ADDR_{name}" for name in _FUNCTIONS)
_BRAKE_COMMANDS = "M_TIRB_CMD M_TIMSH_CMD M_TIEDCBEB_CMD M_TIEDCBSB_CMD"
_TRAIN_COMMANDS = "M_TIPANTO_CMD M_TIFLAP_CMD M_TIMS_CMD M_TITR_C_CMD"
_AVAILABLE = " ".join(f"{name}_AVAIL" for name in f"{_BRAKE_COMMANDS} {_TRAIN_COMMANDS}".split())


def _command(first: str, second: str) -> Variable:
    return choice(2, None, first, second, "no change")


def _state(names: dict[str, int]) -> Variable:
    return Variable(4, range(0), {code: name for name, code in names.items()})


_OWN = {
    "NID_STM": number(8, special={255: "all STMs"}),
    "L_MESSAGE": number(8, "bytes", low=5, top=238),
    "N_VERMAJOR N_VERMINOR N_LITER M_DATA NID_DATA NID_TEST": number(8),
    "L_CAPTION": number(6, "bytes"),
    "L_VALUE": number(5, "bytes"),
    "X_CAPTION X_TEXT X_VALUE": number(8, "utf-8", style="text"),
    # STM control
    "NID_STMSTATE": _state(codes.NID_STMSTATE),
    "NID_STMSTATEORDER": _state(codes.NID_STMSTATEORDER),
    "NID_STMSTATEREQUEST": _state(codes.NID_STMSTATEREQUEST),
    " ".join(f"N_ADDR_{name}" for name in _FUNCTIONS): number(7),
    "Q_ADDR_JD Q_ADDR_DMI_CHANNEL2 Q_ADDR_DMI_CHANNEL3 Q_ADDR_DMI_CHANNEL4": choice(
        2, "SL0", "SL2", "SL4", "not there"
    ),
    "Q_ADDR_DMI_CHANNEL1 Q_ADDR_TI Q_ADDR_BI": choice(2, "SL0", "SL2", "SL4"),
    "Q_ADDR_ODO": choice(2, None, None, "SL4"),
    "D_STMSYS": number(15, "m", 10),
    "M_BRAKE_PERCENTAGE_STM": number(8, "%", top=250, special={255: "unknown"}),
    "M_DATAENTRYFLAG": choice(1, "stop", "start"),
    "M_MODESTM": choice(4, *codes.M_MODE),
    "M_TRAINTYPE": number(8, special={255: "undefined"}),
    "NID_ANTENNA_BTM": choice(2, *(f"antenna {n}" for n in range(1, 5))),
    "NID_DMICHANNEL": number(3, top=4, special={0: "none"}),
    "NID_DRV_LANG": number(16, style="text"),
    "NID_OPERATIONAL_STM": number(32, style="digits", special={0xFFFFFFFF: "unknown"}),
    """M_TESTOK Q_ACK Q_ANTN_BTM_ACTIVE Q_BMM_ANNOUNCED Q_BTM_ALARM Q_CHECKNEEDED Q_DATAENTRY
    Q_FOLLOWING Q_OVR_STATUS""": YES_NO,
    "V_STMMAX V_STMSYS": speed({127: "none"}),
    # Odometer
    "D_MAX D_EST D_MIN D_ESTODO_BG": number(32, "m", 0.01, signed=True),
    "D_RES": number(8, "cm"),
    "T_ODO T_JD T_BUTTONEVENT": number(32, "ms"),
    "T_ODOCYCLE": number(8, "ms", 10),
    "T_ODOMAXPROD T_EB_MAXDELAY": number(8, "ms", 10, low=1),
    "V_MAX V_EST V_MIN": number(16, "m/s", 0.01, signed=True),
    # Train and brake interface
    _AVAILABLE: choice(1, "not available", "available"),
    _BRAKE_COMMANDS: _command("allow", "suppress"),
    "M_BIEB_CMD": _command("apply", "release"),
    "M_BISB_CMD": choice(2, "apply, or else emergency brake", "apply", "release", "no change"),
    "M_BIEB_STATUS M_BISB_STATUS": choice(2, "failed", "not available", "available"),
    "M_TICAB_STATUS": choice(2, "failed", "cab A", "cab B", "no cab"),
    "M_TIDIR_STATUS": choice(
        3, "failed", "forward", "neutral", None, "backward", None, None, "not available"
    ),
    "M_TIFLAP_CMD": _command("open", "close"),
    "M_TIMS_CMD": _command("close", "open"),
    "M_TIPANTO_CMD": _command("raise", "lower"),
    "M_TITR_C_CMD": _command("cut traction", "do not cut traction"),
    "M_TITR_STATUS": choice(2, "failed", "traction off", "traction on"),
    "T_SB_MAXDELAY": number(8, "ms", 10, special={0: "no service brake command"}),
    # DMI
    "D_TARGET": distance("unknown"),
    "M_BUT_ATTRIB M_IND_ATTRIB M_XATTRIBUTE": number(10),
    "M_COLOUR_SP M_COLOUR_PS M_COLOUR_TS M_COLOUR_RS M_COLOUR_IS": choice(
        3, "white", "grey", "medium grey", "dark grey", "yellow", "orange", "red"
    ),
    "M_FREQ": number(8, "Hz", 32, low=4, special={0: "silence"}),
    "NID_BUTPOS NID_INDPOS": number(5, low=1, top=24),
    "NID_BUTTON NID_INDICATOR NID_XMESSAGE": number(8),
    "NID_ICON NID_SOUND": number(8, special={0: "none"}),
    "Q_BUTTON": choice(1, "pushed", "released"),
    "Q_DISPLAY_IS": choice(2, "hidden", "normal bar", "wide bar"),
    "Q_DISPLAY_PS Q_DISPLAY_TS": choice(2, "hidden", "hook", "bar", "hook and bar"),
    "Q_DISPLAY_RS Q_DISPLAY_TD": choice(2, "hidden", "digits", "bar", "digits and bar"),
    "Q_SOUND": choice(2, "stop", "once", "repeat"),
    "T_SOUND": number(8, "ms", 100, low=1, top=100),
    "V_INTERV V_RELEASE": number(10, "km/h", top=600, special={1023: "unknown"}),
    "V_PERMIT": number(10, "km/h", top=600),
    "V_TARGET": speed({127: "unknown"}),
}

VARIABLES = etcs_variables.VARIABLES | jru.SHARED | define(_OWN)

_CAPTION = Octets("L_CAPTION", "X_CAPTION")
_VALUE = Octets("L_VALUE", "X_VALUE")
_DATA = Octets("N_LITER", "M_DATA")

PACKETS = {
    1: Layout("Version number", "N_VERMAJOR N_VERMINOR"),
    2: Layout("Addresses and safety levels", _ADDRESSES),
    5: Layout("ETCS status", (etcs.LEVEL, "M_MODESTM")),
    6: Layout("Override activation"),
    7: Layout("Override status", "Q_OVR_STATUS"),
    8: Layout("Odometer data", "T_ODO V_MAX V_EST V_MIN D_MAX D_EST D_MIN D_RES"),
    9: Layout("Odometer parameters", "T_ODOCYCLE T_ODOMAXPROD"),
    13: Layout("State request", "NID_STMSTATEREQUEST"),
    14: Layout("State order", "NID_STMSTATEORDER"),
    15: Layout("State report", "NID_STMSTATE"),
    16: Layout("STM max speed", "V_STMMAX"),
    17: Layout("STM system speed and distance", "V_STMSYS D_STMSYS"),
    18: Layout("National trip procedure"),
    20: Layout(
        "Antenna and BTM identity",
        (
            "Q_CHECKNEEDED",
            When("Q_CHECKNEEDED", 1, "Q_ANTN_BTM_ACTIVE", When("Q_ANTN_BTM_ACTIVE", 1, "NID_ANTENNA_BTM")),
        ),
    ),
    21: Layout("Test permission request", "NID_TEST"),
    22: Layout("Test permission"),
    23: Layout("End of test", ("M_TESTOK", etcs.TEXT)),
    30: Layout("Driver's language", "NID_DRV_LANG"),
    31: Layout("Active DMI channel", "NID_DMICHANNEL"),
    32: Layout("Button request", Repeat("buttons", "NID_BUTTON NID_BUTPOS NID_ICON M_BUT_ATTRIB", _CAPTION)),
    34: Layout("Button events", Repeat("events", "NID_BUTTON Q_BUTTON T_BUTTONEVENT")),
    35: Layout(
        "Indicator request", Repeat("indicators", "NID_INDICATOR NID_INDPOS NID_ICON M_IND_ATTRIB", _CAPTION)
    ),
    38: Layout("Text message", ("NID_XMESSAGE M_XATTRIBUTE Q_ACK", etcs.TEXT)),
    39: Layout("Delete text message", "NID_XMESSAGE"),
    40: Layout("Text message acknowledged", "NID_XMESSAGE"),
    43: Layout(
        "Supervision display",
        (
            "Q_SCALE V_PERMIT V_TARGET V_RELEASE V_INTERV D_TARGET M_COLOUR_SP",
            *(f"M_COLOUR_{item} Q_DISPLAY_{item}" for item in ("PS", "TS", "RS", "IS")),
            "Q_DISPLAY_TD",
        ),
    ),
    45: Layout("Airgap data", ("D_ESTODO_BG", _DATA)),
    46: Layout("Sound command", Repeat("sounds", "NID_SOUND Q_SOUND", Repeat("segments", "M_FREQ T_SOUND"))),
    47: Layout("BTM status", ("Q_BTM_ALARM", When("Q_BTM_ALARM", 1, "Q_BMM_ANNOUNCED"))),
    128: Layout("Brake commands", "M_BIEB_CMD M_BISB_CMD"),
    129: Layout("Special brake commands", _BRAKE_COMMANDS),
    130: Layout("Train commands", _TRAIN_COMMANDS),
    136: Layout("Brake status", "M_BIEB_STATUS M_BISB_STATUS"),
    139: Layout("Train interface status", "M_TITR_STATUS M_TIDIR_STATUS M_TICAB_STATUS"),
    141: Layout("Available train commands", _AVAILABLE),
    143: Layout("Brake parameters", "T_EB_MAXDELAY T_SB_MAXDELAY"),
    161: Layout("Juridical data", ("T_JD", _DATA)),
    175: Layout(
        "Train data",
        (
            "NC_CDTRAIN NC_TRAIN L_TRAIN V_MAXTRAIN M_LOADINGGAUGE M_AXLELOADCAT M_AIRTIGHT M_TRAINTYPE",
            Repeat("tractions", etcs.TRACTION),
        ),
    ),
    176: Layout(
        "Traction and brake parameters",
        ("T_BRAKE_SERVICE T_BRAKE_EMERGENCY T_TRACTION_CUT_OFF", "M_BRAKE_POSITION M_BRAKE_PERCENTAGE_STM"),
    ),
    177: Layout("Additional data", ("NID_ENGINE M_ADHESION", jru.TIME, "NID_OPERATIONAL_STM")),
    178: Layout("National values", ("Q_SCALE", etcs.NATIONAL_VALUES)),
    179: Layout(
        "NTC data entry request",
        ("Q_FOLLOWING", Repeat("items", "NID_DATA", _CAPTION, _VALUE, Repeat("keys", _VALUE))),
    ),
    180: Layout("NTC data values", Repeat("items", "NID_DATA", _VALUE)),
    181: Layout("NTC data need", "Q_DATAENTRY"),
    182: Layout("NTC data view request"),
    183: Layout("NTC data view values", ("Q_FOLLOWING", Repeat("items", "NID_DATA", _CAPTION, _VALUE))),
    184: Layout("NTC data entry flag", "M_DATAENTRYFLAG"),
}
