"""Where SUBSET-027 v3.3.0, which goes with system version 2.1, differs from v3.1.0."""

from etcs_wire.layout import Layout, Repeat, When
from etcs_wire.tables import etcs, etcs_v2_1, etcs_variables, jru
from etcs_wire.variable import choice, define, number

_ACTIONS = jru.VARIABLES["M_DRIVERACTIONS"]
_NEW_ACTIONS = {31: "hide geographical position", 32: "select slippery rail", 33: "select non-slippery rail"}
# The recorder's own coding goes before that of SUBSET-026, as for V_TRAIN.
_LANGUAGE = {
    name: coding
    for name, coding in etcs_v2_1.VARIABLES.items()
    if coding != etcs_variables.VARIABLES.get(name)
}

_OWN = {
    "D_MAXSFE_TO_START": number(16, style="scaled", signed=True, special={0x8000: "not relevant"}),
    "D_MINSFE_TO_END": number(16, style="scaled", signed=True),
    "D_MINSRE_TO_END": number(15, style="scaled"),
    "M_DRIVERACTIONS": _ACTIONS._replace(names={**_ACTIONS.names, **_NEW_ACTIONS}),
    "M_SDMTYPE": choice(2, "ceiling speed", "target speed", "release speed"),
    "M_TRACKCOND_TI": choice(
        4,
        "no power: lower the pantograph",
        "no power: open the main switch",
        "air tightness",
        "regenerative brake off",
        "magnetic shoe brake off",
        "eddy current brake off for emergency braking",
        "eddy current brake off for service braking",
        "change of traction system",
        "change of allowed current",
        "station platform",
    ),
    "M_TTI": number(4, "cells", 5, top=10, special={0: "none"}),
    "N_TRACKCOND_TI": number(5, low=1, top=27),
    "Q_SPECADDBRAKEINDADH": etcs_variables.YES_NO,
    "V_SETSPEED": jru.VARIABLES["V_PERM"],
}

VARIABLES = jru.VARIABLES | _LANGUAGE | define(_OWN)

_TRACK_CONDITION = (
    "M_TRACKCOND_TI",
    When("M_TRACKCOND_TI", (0, 1, 9), "D_MINSFE_TO_END"),
    When("M_TRACKCOND_TI", range(2, 7), "D_MINSRE_TO_END"),
    When("M_TRACKCOND_TI", 7, etcs.TRACTION),
    When("M_TRACKCOND_TI", 8, "M_CURRENT"),
    When("M_TRACKCOND_TI", 9, "M_PLATFORM Q_PLATFORM"),
    "D_MAXSFE_TO_START",
)

MESSAGES = jru.MESSAGES | {
    # The two delays are for a target speed of zero and for any other.
    2: Layout("Train data", jru.train_data(interfaces=(), delays="T_BRAKE_SERVICE T_BRAKE_SERVICE_2")),
    20: jru.MESSAGES[20]._replace(body=(jru.MESSAGES[20].body, "M_TTI")),
    24: Layout("RBC contact entered", jru.RBC_ENTRY),
    45: Layout(
        "Track conditions", ("Q_SCALE_2", Repeat("conditions", _TRACK_CONDITION, count="N_TRACKCOND_TI"))
    ),
    46: Layout("Set speed", "V_SETSPEED"),
    47: Layout(
        "Brake and traction interfaces",
        (
            "Q_SERVICEBRAKEINTERFACE Q_SERVICEBRAKEFEEDBACK",
            jru.SPECIAL_BRAKES,
            "Q_SPECADDBRAKEINDADH Q_TRACTIONCUTOFFINTERFACE",
        ),
    ),
    48: Layout("Radio network entered", "NID_MN"),
    49: Layout("Train running number entered", "NID_OPERATIONAL"),
}
