"""The variables of system version 2.0 (SUBSET-026 v3.4.0, 7.5)."""

from collections.abc import Mapping

from etcs_wire.codes import M_MODE
from etcs_wire.variable import Variable, choice, define, flags, number

YES_NO = choice(1, "no", "yes")
_LEVELS = ("level 0", "level NTC", "level 1", "level 2", "level 3")
_PLATFORMS = "200 300-380 550 580 680 685 730 760 840 900 915 920 960 1100"
_AXLE_LOADS = "A HS17 B1 B2 C2 C3 C4 D2 D3 D4 D4XL E4 E5"
_CATEGORIES = ("freight train in P", "freight train in G", "passenger train")
_CANT_MM = (80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300)
_TRAIN_LENGTHS_M = (0, 25, 50, 75, 100, 150, *range(200, 2800, 100))
_OLD_VERSIONS = dict.fromkeys(range(16), "before 1.0") | {16: "1.0", 17: "1.1"}
_NO_TEXT_IN = ("SH", "SL", "SF", "IS", "SN", "PS")


def distance(highest: str = "") -> Variable:
    """A distance in the unit of Q_SCALE, whose highest value may have a meaning of its own."""
    return number(15, style="scaled", special={32767: highest} if highest else None)


def speed(special: dict[int, str] | None = None) -> Variable:
    return number(7, "km/h", 5, top=120, special=special)


_DISTANCES = {
    """D_ADHESION D_AXLELOAD D_CURRENT D_DP D_EMERGENCYSTOP D_ENDTIMERSTARTLOC D_GRADIENT D_INFILL
    D_LINK D_LOC D_LX D_MAMODE D_NVOVTRP D_NVPOTRP D_OL D_PBD D_PBDSR D_POSOFF D_RBCTR
    D_SECTIONTIMERSTOPLOC D_STARTOL D_STARTREVERSE D_STATIC D_SUITABILITY D_TAFDISPLAY D_TRACKCOND
    D_TRACKINIT D_TRACTION D_TSR L_ACKLEVELTR L_ACKMAMODE L_ADHESION L_AXLELOAD L_ENDSECTION L_LX
    L_PBDSR L_REVERSEAREA L_SECTION L_STOPLX L_TAFDISPLAY L_TRACKCOND L_TSR""": distance(),
    "D_LEVELTR D_VALIDNV": distance("now"),
    "D_NVROLL D_NVSTFF D_REVERSE D_SR L_MAMODE": distance("infinite"),
    "D_LRBG L_DOUBTOVER L_DOUBTUNDER D_LOOP L_LOOP": distance("unknown"),
    "D_CYCLOC": distance("no reports by distance"),
    "D_TEXTDISPLAY L_TEXTDISPLAY": distance("whatever the distance"),
    "D_REF": number(16, style="scaled", signed=True),
    "L_TRAIN": number(12, "m"),
    "L_TRAININT": number(15, "m"),
    "L_NVKRINT": choice(5, *(f"{metres} m" for metres in _TRAIN_LENGTHS_M)),
    "M_POSITION": number(24, "m", top=9_999_999, special={0xFFFFFF: "stop calculating"}),
    "Q_LOCACC Q_NVLOCACC": number(6, "m"),
    "Q_SCALE": choice(2, "10 cm", "1 m", "10 m"),
}

_SPEEDS_AND_TIMES = {
    """V_AXLELOAD V_DIFF V_LOA V_LX V_MAXTRAIN V_NVALLOWOVTRP V_NVKVINT V_NVLIMSUPERV V_NVONSIGHT
    V_NVREL V_NVSHUNT V_NVSTFF V_NVSUPOVTRP V_NVUNFIT V_REVERSE V_TRAIN V_TSR""": speed(),
    "V_MAIN": speed({0: "trip order"}),
    "V_MAMODE": speed({127: "national value"}),
    "V_RELEASEDP V_RELEASEOL": speed({126: "calculated on board", 127: "national value"}),
    "V_STATIC": speed({127: "end of profile"}),
    "T_TRAIN": number(32, "s", 0.01, special={0xFFFFFFFF: "unknown"}),
    "T_LOA T_SECTIONTIMER T_ENDTIMER T_OL": number(10, "s", special={1023: "infinite"}),
    "T_TEXTDISPLAY": number(10, "s", special={1023: "whatever the time"}),
    "T_TIMEOUTRQST": number(10, "s", special={1023: "no request"}),
    "T_MAR": number(8, "s", special={255: "no request"}),
    "T_CYCRQST": number(8, "s", special={255: "not repeated"}),
    "T_CYCLOC T_NVCONTACT": number(8, "s", special={255: "infinite"}),
    "T_NVOVTRP T_LSSMA": number(8, "s"),
    "T_VBC": number(8, "days"),
}

_QUANTITIES = {
    "A_NVMAXREDADH1 A_NVMAXREDADH2 A_NVMAXREDADH3 A_NVP12 A_NVP23": number(6, "m/s2", 0.05),
    "G_A": number(8, "per mille", special={255: "end of profile"}),
    "G_PBDSR G_TSR": number(8, "per mille"),
    "L_MESSAGE": number(10, "bytes"),
    "L_PACKET": number(13, "bits"),
    "L_TEXT": number(8, "bytes"),
    "M_CURRENT": number(10, "A", 10, top=1000, special={1023: "no restriction"}),
    "M_MCOUNT": number(8, special={254: "fits no telegram", 255: "fits every telegram"}),
    "M_NVAVADH": number(5, step=0.05, top=20),
    "M_NVEBCL": choice(4, "50 %", "90 %", "99 %", *(f"99.{'9' * n} %" for n in range(1, 8))),
    "M_NVKRINT M_NVKTINT": number(5, step=0.05),
    "M_NVKVINT": number(7, step=0.02),
    "N_AXLE": number(10, "axles", special={1023: "unknown"}),
    "N_ITER": number(5),
    "N_PIG": choice(3, *(f"balise {n} of the group" for n in range(1, 9))),
    "N_TOTAL": choice(3, "1 balise", *(f"{n} balises" for n in range(2, 9))),
    "Q_SSCODE": number(4, special={15: "test code"}),
    "X_TEXT": number(8, style="text"),
}

_IDENTITIES = {
    "M_VERSION": number(7, style="version", low=32, special=_OLD_VERSIONS),
    "NID_BG": number(14, special={16383: "unknown"}),
    "NID_C NID_CTRACTION": number(10),
    "NID_EM": number(4),
    "NID_ENGINE": number(24),
    "NID_LOOP NID_RIU": number(14),
    "NID_LRBG NID_PRVLRBG": number(24, style="group", special={0xFFFFFF: "unknown"}),
    "NID_LTRBG": number(24, style="group"),
    "NID_LX NID_MESSAGE NID_NTC NID_PACKET NID_TEXTMESSAGE": number(8),
    "NID_MN": number(24, style="digits", special={0xFFFFFF: "no digits"}),
    "NID_OPERATIONAL": number(32, style="digits"),
    "NID_RADIO": number(64, style="digits", special={2**64 - 1: "the stored short number"}),
    "NID_RBC": number(14, special={16383: "the last known RBC"}),
    "NID_TSR": number(8, special={255: "cannot be revoked"}),
    "NID_VBCMK": number(6),
    "NID_XUSER": number(9, special={102: "a national system"}),
}

_CHOICES = {
    "M_ACK": choice(1, "no acknowledgement", "to be acknowledged"),
    "M_ADHESION": choice(1, "slippery rail", "rail not slippery"),
    "M_AIRTIGHT": choice(2, "not fitted", "fitted"),
    "M_AXLELOADCAT": choice(7, *_AXLE_LOADS.split()),
    "M_DUP": choice(2, "no duplicate", "duplicates the next", "duplicates the previous"),
    "M_ERROR": choice(
        8,
        "linking",
        "message of a linked group",
        "message of an unlinked group",
        "radio message consistency",
        "radio message sequence",
        "safe radio connection",
        "safety-critical failure",
        "double linking",
        "double repositioning",
    ),
    "M_LEVEL M_LEVELTR": choice(3, *_LEVELS),
    "M_LEVELTEXTDISPLAY": choice(3, *_LEVELS, "whatever the level"),
    "M_LINEGAUGE": flags(8, "G1", "GA", "GB", "GC", low=1),
    "M_LOADINGGAUGE": choice(8, "no interoperable gauge", "G1", "GA", "GB", "GC"),
    "M_LOC": choice(3, "now", "at every LRBG", "not at balise groups"),
    "M_MAMODE": choice(2, "OS", "SH", "LS"),
    "M_MODE": choice(4, *M_MODE),
    "M_MODETEXTDISPLAY": choice(
        4, *[None if mode in _NO_TEXT_IN else mode for mode in M_MODE][:15], "whatever the mode"
    ),
    "M_NVCONTACT Q_LINKREACTION": choice(2, "train trip", "service brake", "no reaction"),
    "M_PLATFORM": choice(4, *(f"{height} mm" for height in _PLATFORMS.split())),
    "M_TRACKCOND": choice(
        4,
        "non-stopping area",
        "tunnel stopping area",
        "sound the horn",
        "no power: lower the pantograph",
        "radio hole",
        "air tightness",
        "regenerative brake off",
        "eddy current brake off for service braking",
        "magnetic shoe brake off",
        "no power: open the main switch",
        "eddy current brake off for emergency braking",
    ),
    "M_VOLTAGE": choice(
        4, "no supply", "AC 25 kV 50 Hz", "AC 15 kV 16.7 Hz", "DC 3 kV", "DC 1.5 kV", "DC 600/750 V"
    ),
    "NC_CDDIFF NC_CDTRAIN": choice(4, *(f"cant deficiency {mm} mm" for mm in _CANT_MM)),
    "NC_DIFF": choice(4, *_CATEGORIES),
    "NC_TRAIN": flags(15, *_CATEGORIES),
}

_QUALIFIERS = {
    """M_NVDERUN Q_DANGERPOINT Q_ENDTIMER Q_NEWCOUNTRY Q_NVDRIVER_ADHES Q_NVGUIPERM Q_NVINHSMICPERM
    Q_NVKINT Q_NVSBFBPERM Q_NVSBTSMPERM Q_OVERLAP Q_SECTIONTIMER Q_STOPLX Q_TEXTREPORT""": YES_NO,
    "Q_ASPECT Q_SRSTOP": choice(1, "stop", "go"),
    "Q_CONFTEXTDISPLAY": choice(1, "acknowledging ends the text", "the end condition holds too"),
    "Q_DIFF": choice(2, "cant deficiency", "other, replacing it", "other, not replacing it"),
    "Q_DIR": choice(2, "reverse", "nominal", "both directions"),
    "Q_DIRLRBG Q_DIRTRAIN Q_DLRBG": choice(2, "reverse", "nominal", "unknown"),
    "Q_EMERGENCYSTOP": choice(
        2, "accepted, new EOA", "accepted, same EOA", "unconditional stop accepted", "rejected"
    ),
    "Q_FRONT": choice(1, "until the rear has left", "until the front has left"),
    "Q_GDIR": choice(1, "downhill", "uphill"),
    "Q_INFILL": choice(1, "entering", "leaving"),
    "Q_LENGTH": choice(
        2, "integrity not known", "confirmed by device", "confirmed by driver", "integrity lost"
    ),
    "Q_LGTLOC": choice(1, "min safe rear end", "max safe front end"),
    "Q_LINK": choice(1, "unlinked", "linked"),
    "Q_LINKORIENTATION Q_ORIENTATION": choice(1, "reverse", "nominal"),
    "Q_LOOPDIR Q_MPOSITION": choice(1, "opposite direction", "same direction"),
    "Q_LSSMA": choice(1, "off", "on"),
    "Q_LXSTATUS": choice(1, "protected", "not protected"),
    "Q_MAMODE": choice(1, "SvL from the MA", "SvL at the start of the profile"),
    "Q_MARQSTREASON": flags(
        5,
        "start selected",
        "nearing the pre-indication location",
        "a timer is about to expire",
        "track description deleted",
        "track ahead free up to the border",
    ),
    "Q_MEDIA": choice(1, "balise", "loop"),
    "Q_NVEMRRLS": choice(1, "release at standstill", "release at the permitted speed"),
    "Q_NVKVINTSET": choice(2, "freight trains", "conventional passenger trains"),
    "Q_PBDSR": choice(1, "emergency brake", "service brake"),
    "Q_PLATFORM": choice(2, "left", "right", "both sides"),
    "Q_RBC Q_RIU": choice(1, "terminate the session", "establish a session"),
    "Q_SLEEPSESSION": choice(1, "not when sleeping", "also when sleeping"),
    "Q_STATUS": choice(2, "invalid", "valid", "unknown"),
    "Q_SUITABILITY": choice(2, "loading gauge", "axle load", "traction system"),
    "Q_TEXT": choice(8, "level crossing not protected", "acknowledgement"),
    "Q_TEXTCLASS": choice(2, "auxiliary", "important"),
    "Q_TEXTCONFIRM": choice(
        2, "no confirmation", "confirm", "confirm, or service brake", "confirm, or emergency brake"
    ),
    "Q_TEXTDISPLAY": choice(1, "any event", "all events"),
    "Q_TRACKINIT": choice(1, "a profile follows", "back to the initial state"),
    "Q_UPDOWN": choice(1, "train to track", "track to train"),
    "Q_VBCO": choice(1, "remove", "set"),
}

VARIABLES = define(_DISTANCES | _SPEEDS_AND_TIMES | _QUANTITIES | _IDENTITIES | _CHOICES | _QUALIFIERS)


def recoded(name: str, changes: Mapping[int, str | None]) -> Variable:
    """An enumeration with some codes changed, or made spare by None."""
    names = {**VARIABLES[name].names, **changes}
    return VARIABLES[name]._replace(names={code: text for code, text in names.items() if text})
