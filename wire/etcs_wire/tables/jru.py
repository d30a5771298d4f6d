"""The variables and messages of juridical recording (SUBSET-027 v3.1.0)."""

from etcs_wire.layout import Item, Layout, Repeat, Rest, When
from etcs_wire.symbols import SYMBOL_BITS
from etcs_wire.tables import etcs, etcs_variables
from etcs_wire.tables.etcs_variables import YES_NO
from etcs_wire.variable import choice, define, flags, number

_LEVELS = ("level 0", "level 1", "level 2", "level 3", "level NTC")
_DRIVER_ACTIONS = (
    *(f"acknowledge {what}" for what in ("OS", "SH", "TR", "SR", "UN", "RV", *_LEVELS)),
    "select shunting",
    "select non-leading",
    "acknowledge LS",
    "select override",
    "keep shunting on desk closure",
    "acknowledge brake release",
    "exit shunting",
    "isolate",
    "select start",
    "ask for train data entry",
    "validate train data",
    "confirm track ahead free",
    "acknowledge plain text",
    "acknowledge fixed text",
    "hide supervision limits",
    "confirm train integrity",
    "show supervision limits",
    "acknowledge SN",
    "select a language",
    "show geographical position",
    None,
    None,
    "hide geographical position",
    *(f"select {level}" for level in _LEVELS),
    "show tunnel stopping area",
    "hide tunnel stopping area",
    "scroll up",
    "scroll down",
)
_STATUS_MESSAGES = (
    "balise read error",
    "trackside malfunction",
    "communication error",
    *(f"entering {mode}" for mode in ("FS", "OS")),
    "runaway movement",
    *(f"SH {outcome}" for outcome in ("refused", "request failed")),
    "trackside not compatible",
    "train data changed",
    "train rejected",
    "EOA or LOA passed",
    "no MA at the level transition",
    "SR distance exceeded",
    *(f"{mode} stop order" for mode in ("SH", "SR")),
    "emergency stop",
    "RV distance exceeded",
    "no track description",
    *(f"unsuitable {what}" for what in ("axle load", "loading gauge", "traction system")),
    "radio network registration failed",
)

#: The variables that SUBSET-058 borrows.
SHARED = define(
    {
        "YEAR": number(7, top=99, special={127: "unknown"}),
        "MONTH": number(4, low=1, top=12, special={15: "unknown"}),
        "DAY": number(5, special={0: "unknown"}),
        "HOUR": number(5, top=23, special={31: "unknown"}),
        "MINUTES SECONDS": number(6, top=59, special={63: "unknown"}),
        "TTS": number(5, "ms", 50, top=19, special={31: "unknown"}),
        "M_BRAKE_POSITION": choice(2, "passenger train in P", "freight train in P", "freight train in G"),
        "T_BRAKE_EMERGENCY T_BRAKE_SERVICE": number(12, "s", 0.05),
        "T_TRACTION_CUT_OFF": number(12, "s", 0.01),
    }
)

_OWN = {
    "L_MESSAGE": number(11, "bytes"),
    "DRIVER_ID": number(128, style="text"),
    "V_TRAIN": number(10, "km/h", top=600, special={1023: "standstill"}),
    # Train data
    "A_BRAKE_EMERGENCY_COMP A_BRAKE_SERVICE_COMP": number(8, "m/s2", 0.01),
    "M_BRAKE_GAMMA_CONF": flags(4, "regenerative", "eddy current", "magnetic shoe", "electro-pneumatic"),
    "M_BRAKE_LAMBDA_CONF": flags(3, "regenerative", "eddy current", "electro-pneumatic"),
    "M_BRAKE_PERCENTAGE": number(8, "%", top=250),
    "M_EDDYCURRENTBRAKE M_REGENERATIVEBRAKE": choice(
        2, "no interface", "emergency braking", "service braking", "both"
    ),
    "M_ELECTROPNEUMATICBRAKE": choice(2, "no interface", "service braking", "both"),
    "M_MAGNETICSHOEBRAKE": choice(2, "no interface", "emergency braking"),
    "M_KDRY_RST M_KWET_RST": number(5, step=0.05),
    "M_NOM_ROT_MASS": number(5, "%", top=15, special={16: "unknown"}),
    "N_BRAKE_CONF": choice(4, *(f"{count} in the list" for count in range(1, 17))),
    "N_BRAKE_SECTIONS": number(3, low=1),
    "Q_BRAKE_CAPT_TYPE": choice(1, "lambda train", "gamma train"),
    "Q_SERVICEBRAKEFEEDBACK Q_SERVICEBRAKEINTERFACE Q_TRACTIONCUTOFFINTERFACE Q_CAB_B": YES_NO,
    "V_BRAKE_EMERGENCY_COMP V_BRAKE_SERVICE_COMP V_SR": number(10, "km/h", top=600),
    # Driver and display
    "D_SR": number(17, "m", top=100_000),
    "D_TARGET": number(15, "m", special={32767: "none"}),
    "DMI_SOUND_STATUS": flags(3, "Sinfo", "S1 overspeed", "S2 warning"),
    "DMI_SYMB_STATUS": flags(87, *SYMBOL_BITS),
    "M_DRIVERACTIONS": choice(8, *_DRIVER_ACTIONS),
    "M_SDMSUPSTAT": choice(3, "normal", "indication", "overspeed", "warning", "intervention"),
    "M_SDMTYPE": choice(2, "ceiling speed", "pre-indication", "target speed", "release speed"),
    "Q_RBCENTRY": choice(2, "the last known RBC", "short number", "entered by the driver"),
    "SYSTEM_STATUS_MESSAGE": flags(23, *_STATUS_MESSAGES),
    "V_LSSMA V_PERM V_RELEASE V_SBI V_TARGET": number(10, "km/h", top=600, special={1023: "none"}),
    # Train interface
    "M_AB_STATUS M_CAB_A_STATUS M_CAB_B_STATUS M_ECB_STATUS M_EP_STATUS M_MSB_STATUS M_RB_STATUS": choice(
        1, "not active", "active"
    ),
    "M_BRAKE_COMMAND_STATE M_TCO_COMMAND_STATE": choice(1, "not commanded", "commanded"),
    "M_COLD_MVT": choice(2, "no movement", "movement detected", "no information"),
    "M_DIRECTION_CONTROLLER": choice(2, "neutral", "backward", "forward"),
    "M_NATIONAL_SYSTEM_ISOLATION": choice(1, "isolated", "not isolated"),
    "M_NON_LEADING M_PASSIVE_SHUNTING": choice(1, "not permitted", "permitted"),
    "M_SLEEPING": choice(1, "not requested", "requested"),
    "M_TRACTION_STATUS": choice(1, "off", "on"),
    "M_TRAIN_DATA_ENTRY": choice(2, "fixed", "flexible", "switchable"),
    "NID_ERRORBG": number(14, special={16383: "unknown"}),
    # STMs
    "L_STMPACKET": number(13, "bits"),
    "M_DISCREASON NID_STMPACKET": number(8),
    "M_DISCSENDER": choice(1, "the STM", "the STM control function"),
    "M_DISCTYPE": choice(1, "final", "not final"),
    "NID_STMEVENT": choice(2, "disconnection", "status message", "packet"),
    "NID_STMX": number(8, special={255: "all STMs"}),
    "STM_SYSTEM_STATUS_MESSAGE": flags(4, "brake demand", "needs data", "failed", "not available"),
}

#: Message 24 is due at each entry of the driver, so also before there is a running number.
_RUNNING_NUMBER = {"NID_OPERATIONAL": number(32, style="digits", special={0xFFFFFFFF: "none yet"})}
VARIABLES = etcs_variables.VARIABLES | SHARED | define(_OWN | _RUNNING_NUMBER)

TIME = "YEAR MONTH DAY HOUR MINUTES SECONDS TTS"
HEADER = (
    TIME,
    "Q_SCALE NID_LRBG D_LRBG Q_DIRLRBG Q_DLRBG L_DOUBTOVER L_DOUBTUNDER",
    "V_TRAIN DRIVER_ID NID_ENGINE M_VERSION M_LEVEL M_MODE",
)

_GAMMA_BRAKES = (
    "M_BRAKE_GAMMA_CONF T_BRAKE_EMERGENCY",
    Repeat(
        "emergency_sections",
        "V_BRAKE_EMERGENCY_COMP A_BRAKE_EMERGENCY_COMP",
        Repeat("dry_factors", "M_KDRY_RST", count=10),
        "M_KWET_RST",
        count="N_BRAKE_SECTIONS",
    ),
    "T_BRAKE_SERVICE",
    Repeat("service_sections", "V_BRAKE_SERVICE_COMP A_BRAKE_SERVICE_COMP", count="N_BRAKE_SECTIONS"),
)
SPECIAL_BRAKES = "M_REGENERATIVEBRAKE M_EDDYCURRENTBRAKE M_MAGNETICSHOEBRAKE M_ELECTROPNEUMATICBRAKE"
_INTERFACES = (SPECIAL_BRAKES, "Q_TRACTIONCUTOFFINTERFACE Q_SERVICEBRAKEINTERFACE Q_SERVICEBRAKEFEEDBACK")
RBC_ENTRY = ("Q_RBCENTRY", When("Q_RBCENTRY", 2, "NID_C NID_RBC NID_RADIO"))


def train_data(interfaces: Item, delays: Item) -> Item:
    """Message 2, given its two parts that depend on the version."""
    # N_BRAKE_CONF runs from 1 to 16 in four bits, so it is taken to hold the count less one.
    lambda_brakes = Repeat("brakes", "M_BRAKE_LAMBDA_CONF", delays, count="N_BRAKE_CONF", least=1)
    return (
        "V_MAXTRAIN NC_CDTRAIN NC_TRAIN L_TRAIN T_TRACTION_CUT_OFF M_BRAKE_POSITION M_NOM_ROT_MASS",
        interfaces,
        "Q_BRAKE_CAPT_TYPE",
        When("Q_BRAKE_CAPT_TYPE", 0, "M_BRAKE_PERCENTAGE", lambda_brakes),
        When("Q_BRAKE_CAPT_TYPE", 1, Repeat("brakes", _GAMMA_BRAKES, count="N_BRAKE_CONF", least=1)),
        "M_LOADINGGAUGE N_AXLE M_AXLELOADCAT",
        Repeat("tractions", etcs.TRACTION),
        Repeat("ntcs", "NID_NTC"),
        "M_AIRTIGHT",
    )


#: The messages that end with a message of another kind.
EMBEDDED = {5: "radio", 6: "balise", 7: "loop", 8: "radio", 9: "radio", 10: "radio"}

MESSAGES = {
    1: Layout("General message"),
    2: Layout("Train data", train_data(_INTERFACES, "T_BRAKE_SERVICE")),
    3: Layout("Emergency brake command", "M_BRAKE_COMMAND_STATE"),
    4: Layout("Service brake command", "M_BRAKE_COMMAND_STATE"),
    5: Layout("Message to an RIU", "NID_C NID_RIU"),
    6: Layout("Telegram from a balise"),
    7: Layout("Message from a Euroloop"),
    8: Layout("Message from an RIU", "NID_C NID_RIU"),
    9: Layout("Message from the RBC", "NID_C NID_RBC"),
    10: Layout("Message to the RBC", "NID_C NID_RBC"),
    11: Layout("Driver's action", "M_DRIVERACTIONS"),
    12: Layout("Balise group error", "NID_C NID_ERRORBG M_ERROR"),
    13: Layout("Radio error", "NID_C NID_RBC M_ERROR"),
    # With NID_STMEVENT = 2, an STM packet follows.
    14: Layout(
        "STM information",
        (
            "NID_STMX NID_STMEVENT",
            When("NID_STMEVENT", 0, "M_DISCSENDER M_DISCTYPE M_DISCREASON"),
            When("NID_STMEVENT", 1, "STM_SYSTEM_STATUS_MESSAGE"),
        ),
    ),
    15: Layout("Cold movement detector", "M_COLD_MVT"),
    16: Layout("Fixed text shown", "Q_TEXT"),
    17: Layout("Fixed text removed", "Q_TEXT"),
    18: Layout("Plain text shown", etcs.TEXT),
    19: Layout("Plain text removed", etcs.TEXT),
    20: Layout(
        "Speed and distance monitoring", "M_SDMTYPE M_SDMSUPSTAT V_PERM V_SBI V_TARGET D_TARGET V_RELEASE"
    ),
    21: Layout("DMI symbol status", "DMI_SYMB_STATUS"),
    22: Layout("DMI sound status", "DMI_SOUND_STATUS"),
    23: Layout("DMI system status message", "SYSTEM_STATUS_MESSAGE"),
    24: Layout("Additional data", ("M_ADHESION NID_MN", RBC_ENTRY, "NID_OPERATIONAL")),
    25: Layout("SR speed and distance entered", "D_SR V_SR"),
    26: Layout("NTC selected", "NID_NTC"),
    27: Layout("Safety-critical fault in SL, NL or PS"),
    28: Layout("Virtual balise cover set", "NID_VBCMK NID_C T_VBC"),
    29: Layout("Virtual balise cover removed", "NID_C NID_VBCMK"),
    30: Layout("Sleeping input", "M_SLEEPING"),
    31: Layout("Passive shunting input", "M_PASSIVE_SHUNTING"),
    32: Layout("Non-leading input", "M_NON_LEADING"),
    33: Layout("Regenerative brake status", "M_RB_STATUS"),
    34: Layout("Magnetic shoe brake status", "M_MSB_STATUS"),
    35: Layout("Eddy current brake status", "M_ECB_STATUS"),
    36: Layout("Electro-pneumatic brake status", "M_EP_STATUS"),
    37: Layout("Additional brake status", "M_AB_STATUS"),
    38: Layout("Cab status", ("M_CAB_A_STATUS Q_CAB_B", When("Q_CAB_B", 1, "M_CAB_B_STATUS"))),
    39: Layout("Direction controller", "M_DIRECTION_CONTROLLER"),
    40: Layout("Traction status", "M_TRACTION_STATUS"),
    41: Layout("Type of train data entry", "M_TRAIN_DATA_ENTRY"),
    42: Layout("National system isolation", "NID_NTC M_NATIONAL_SYSTEM_ISOLATION"),
    43: Layout("Traction cut-off command", "M_TCO_COMMAND_STATE"),
    44: Layout("Lowest supervised speed in the MA", "V_LSSMA"),
    255: Layout("Proprietary data", Rest()),
}
