"""Where system version 1 differs from 2.0 (SUBSET-026 v3.4.0, 6.5)."""

from collections.abc import Mapping

from etcs_wire.layout import Item, Layout, Repeat, Rest, Series, When
from etcs_wire.tables import etcs, etcs_variables
from etcs_wire.tables.etcs_variables import YES_NO, distance, recoded
from etcs_wire.variable import choice, define, flags, number

_V2 = etcs_variables.VARIABLES
_CATEGORIES = (
    *(f"cant deficiency {mm} mm" for mm in (275, 80, 100, 130, 150, 165, 180, 225, 300)),
    "freight train in P",
    "freight train in G",
    "passenger train",
    *(f"cant deficiency {mm} mm" for mm in (245, 210)),
)
_AXLE_LOAD_SPEEDS = Series(
    "speeds", "D_AXLELOAD L_AXLELOAD Q_FRONT", Repeat("categories", "M_AXLELOAD V_AXLELOAD")
)
#: Packet 76 has no layout here, yet is no error: the on-board rejects it alone (6.6.3.2.3.1).
UNREAD_PACKETS = range(76, 77)

VARIABLES = _V2 | define(
    {
        "D_VALIDNV": distance(),
        "M_AXLELOAD": number(7, "t", 0.5, top=80, special={126: "over 40 t"}),
        "M_ERROR": recoded("M_ERROR", {6: "non-critical failure", 7: "safety-critical failure", 8: None}),
        "M_LOADINGGAUGE": recoded("M_LOADINGGAUGE", {0: "undefined"}),
        "M_MAMODE": choice(2, "OS", "SH"),
        "M_MODE": recoded("M_MODE", {12: "SN in level NTC, otherwise LS", 15: None}),
        "M_MODETEXTDISPLAY": recoded("M_MODETEXTDISPLAY", {12: None}),
        "M_POSITION": number(20, "m", special={0xFFFFF: "stop calculating"}),
        "M_TRACKCOND": recoded(
            "M_TRACKCOND",
            {
                0: "non-stopping area: tunnel",
                1: "non-stopping area: bridge",
                2: "non-stopping area: other",
                10: None,
            },
        ),
        "M_TRACKCONDBC": _V2["M_TRACKCOND"],
        "M_TRACTION": number(8, special={0: "no supply"}),
        "NC_DIFF": choice(4, *_CATEGORIES),
        "NC_TRAIN": flags(15, *_CATEGORIES),
        "NID_OPERATIONAL": number(32, style="digits", special={0xFFFFFFFF: "unknown"})._replace(gaps=True),
        "NID_XUSER": number(9),
        "Q_EMERGENCYSTOP": choice(2, "accepted", "rejected", "unconditional stop"),
        "Q_NVSRBKTRG Q_TRACKDEL": YES_NO,
        "Q_TEXTCONFIRM": recoded("Q_TEXTCONFIRM", {3: None}),
    }
)


def _amended(
    layouts: Mapping[int, Layout], bodies: Mapping[int, Item], without: tuple[int, ...]
) -> dict[int, Layout]:
    return {
        number: layout._replace(body=bodies.get(number, layout.body))
        for number, layout in layouts.items()
        if number not in without
    }


TO_TRAIN = _amended(
    etcs.TO_TRAIN,
    {
        3: (
            "Q_SCALE D_VALIDNV",
            Repeat("countries", "NID_C"),
            "V_NVSHUNT V_NVSTFF V_NVONSIGHT V_NVUNFIT V_NVREL D_NVROLL Q_NVSRBKTRG Q_NVEMRRLS",
            "V_NVALLOWOVTRP V_NVSUPOVTRP D_NVOVTRP T_NVOVTRP D_NVPOTRP",
            "M_NVCONTACT T_NVCONTACT M_NVDERUN D_NVSTFF Q_NVDRIVER_ADHES",
        ),
        27: (
            "Q_SCALE",
            Series("speeds", "D_STATIC V_STATIC Q_FRONT", Repeat("categories", "NC_DIFF V_DIFF")),
        ),
        39: "Q_SCALE D_TRACTION M_TRACTION",
        44: ("NID_XUSER", Rest()),
        # Unlike the other profiles, it has no D_TRACKINIT (6.6.3.2.3.6).
        51: ("Q_SCALE Q_TRACKINIT", When("Q_TRACKINIT", 0, _AXLE_LOAD_SPEEDS)),
        70: etcs.profile(
            "suitabilities",
            "D_SUITABILITY Q_SUITABILITY",
            When("Q_SUITABILITY", 1, "M_AXLELOAD"),
            When("Q_SUITABILITY", 2, "M_TRACTION"),
        ),
        72: (etcs.TEXT_EVENTS, etcs.TEXT),
        80: ("Q_SCALE", Series("profiles", "D_MAMODE M_MAMODE V_MAMODE L_MAMODE L_ACKMAMODE")),
    },
    without=(0, 13, 40, 52, 64, 69, 76, 88, 143, 180, 181),
) | {
    200: etcs.TO_TRAIN[0],
    203: Layout(
        "National values for braking curves",
        (
            "Q_NVGUIPERM Q_NVSBFBPERM Q_NVINHSMICPERM",
            "A_NVMAXREDADH1 A_NVMAXREDADH2 A_NVMAXREDADH3 M_NVAVADH M_NVEBCL",
            etcs.CORRECTION_FACTORS,
        ),
    ),
    206: Layout("Track condition", etcs.profile("conditions", "D_TRACKCOND L_TRACKCOND M_TRACKCONDBC")),
    207: etcs.TO_TRAIN[70],
    239: etcs.TO_TRAIN[39],
}

TO_TRACK = _amended(
    etcs.TO_TRACK,
    {
        11: (
            "NID_OPERATIONAL NC_TRAIN L_TRAIN V_MAXTRAIN M_LOADINGGAUGE M_AXLELOAD M_AIRTIGHT",
            Repeat("tractions", "M_TRACTION"),
            Repeat("ntcs", "NID_NTC"),
        )
    },
    without=(5,),
)

MESSAGES = _amended(
    etcs.MESSAGES,
    {
        15: "NID_EM Q_SCALE Q_DIR D_EMERGENCYSTOP",
        34: "Q_SCALE Q_DIR D_TAFDISPLAY L_TAFDISPLAY",
        132: "Q_TRACKDEL",
    },
    without=(158,),
)
