"""The packets and messages of system version 2.0 (SUBSET-026 v3.4.0, 7.4 and chapter 8).

Each layout starts after the header, which for a packet ends with L_PACKET.
"""

from etcs_wire.layout import Item, Layout, Octets, Repeat, Rest, Series, When

BALISE_HEADER = "Q_UPDOWN M_VERSION Q_MEDIA N_PIG N_TOTAL M_DUP M_MCOUNT NID_C NID_BG Q_LINK"
LOOP_HEADER = "Q_UPDOWN M_VERSION Q_MEDIA NID_C NID_LOOP"

GROUP = ("Q_NEWCOUNTRY", When("Q_NEWCOUNTRY", 1, "NID_C"), "NID_BG")
TRACTION = ("M_VOLTAGE", When("M_VOLTAGE", range(1, 16), "NID_CTRACTION"))
LEVEL = ("M_LEVEL", When("M_LEVEL", 1, "NID_NTC"))
TEXT = Octets("L_TEXT", "X_TEXT")
_NEXT_LEVEL = ("M_LEVELTR", When("M_LEVELTR", 1, "NID_NTC"))
_SECTION_TIMER = (
    "Q_SECTIONTIMER",
    When("Q_SECTIONTIMER", 1, "T_SECTIONTIMER D_SECTIONTIMERSTOPLOC"),
)
AUTHORITY_SECTIONS = (
    Repeat("sections", "L_SECTION", _SECTION_TIMER),
    ("L_ENDSECTION", _SECTION_TIMER),
    ("Q_ENDTIMER", When("Q_ENDTIMER", 1, "T_ENDTIMER D_ENDTIMERSTARTLOC")),
    ("Q_DANGERPOINT", When("Q_DANGERPOINT", 1, "D_DP V_RELEASEDP")),
    ("Q_OVERLAP", When("Q_OVERLAP", 1, "D_STARTOL T_OL D_OL V_RELEASEOL")),
)
_AUTHORITY = ("V_LOA T_LOA", AUTHORITY_SECTIONS)
CORRECTION_FACTORS = (
    "Q_NVKINT",
    When(
        "Q_NVKINT",
        1,
        Series(
            "kv_sets",
            "Q_NVKVINTSET",
            When("Q_NVKVINTSET", 1, "A_NVP12 A_NVP23"),
            Series("steps", "V_NVKVINT M_NVKVINT", When("Q_NVKVINTSET", 1, "M_NVKVINT_2")),
        ),
        Series("kr_steps", "L_NVKRINT M_NVKRINT"),
        "M_NVKTINT",
    ),
)
NATIONAL_VALUES = (
    "V_NVSHUNT V_NVSTFF V_NVONSIGHT V_NVLIMSUPERV V_NVUNFIT V_NVREL D_NVROLL",
    "Q_NVSBTSMPERM Q_NVEMRRLS Q_NVGUIPERM Q_NVSBFBPERM Q_NVINHSMICPERM",
    "V_NVALLOWOVTRP V_NVSUPOVTRP D_NVOVTRP T_NVOVTRP D_NVPOTRP",
    "M_NVCONTACT T_NVCONTACT M_NVDERUN D_NVSTFF Q_NVDRIVER_ADHES",
    "A_NVMAXREDADH1 A_NVMAXREDADH2 A_NVMAXREDADH3 Q_NVLOCACC M_NVAVADH M_NVEBCL",
    CORRECTION_FACTORS,
)
TEXT_EVENTS = (
    "Q_SCALE Q_TEXTCLASS Q_TEXTDISPLAY",
    "D_TEXTDISPLAY M_MODETEXTDISPLAY M_LEVELTEXTDISPLAY",
    When("M_LEVELTEXTDISPLAY", 1, "NID_NTC"),
    "L_TEXTDISPLAY T_TEXTDISPLAY M_MODETEXTDISPLAY_2 M_LEVELTEXTDISPLAY_2",
    When("M_LEVELTEXTDISPLAY_2", 1, "NID_NTC_2"),
    "Q_TEXTCONFIRM",
)
_TEXT_CONFIRMATION = When(
    "Q_TEXTCONFIRM",
    range(1, 4),
    "Q_CONFTEXTDISPLAY Q_TEXTREPORT",
    When("Q_TEXTREPORT", 1, "NID_TEXTMESSAGE NID_C NID_RBC"),
)


def profile(key: str, *entry: Item) -> Item:
    """A list along the track, or the order to go back to the initial state."""
    return (
        "Q_SCALE Q_TRACKINIT",
        When("Q_TRACKINIT", 1, "D_TRACKINIT"),
        When("Q_TRACKINIT", 0, Series(key, *entry)),
    )


_CATEGORY_SPEEDS = Repeat(
    "categories", "Q_DIFF", When("Q_DIFF", 0, "NC_CDDIFF"), When("Q_DIFF", (1, 2), "NC_DIFF"), "V_DIFF"
)
_SUITABILITY = (
    "D_SUITABILITY Q_SUITABILITY",
    When("Q_SUITABILITY", 0, "M_LINEGAUGE"),
    When("Q_SUITABILITY", 1, "M_AXLELOADCAT"),
    When("Q_SUITABILITY", 2, TRACTION),
)

TO_TRAIN = {
    0: Layout("Virtual balise cover marker", "NID_VBCMK"),
    2: Layout("System version order", "M_VERSION"),
    3: Layout("National values", ("Q_SCALE D_VALIDNV", Series("countries", "NID_C"), NATIONAL_VALUES)),
    5: Layout(
        "Linking", ("Q_SCALE", Series("links", "D_LINK", GROUP, "Q_LINKORIENTATION Q_LINKREACTION Q_LOCACC"))
    ),
    6: Layout("Virtual balise cover order", ("Q_VBCO NID_VBCMK NID_C", When("Q_VBCO", 1, "T_VBC"))),
    12: Layout("Level 1 movement authority", ("Q_SCALE V_MAIN", _AUTHORITY)),
    13: Layout("SR distance from a loop", ("Q_SCALE", GROUP, Series("references", GROUP, "D_SR"))),
    15: Layout("Level 2/3 movement authority", ("Q_SCALE", _AUTHORITY)),
    16: Layout("Repositioning", "Q_SCALE L_SECTION"),
    21: Layout("Gradient profile", ("Q_SCALE", Series("gradients", "D_GRADIENT Q_GDIR G_A"))),
    27: Layout(
        "Static speed profile", ("Q_SCALE", Series("speeds", "D_STATIC V_STATIC Q_FRONT", _CATEGORY_SPEEDS))
    ),
    39: Layout("Change of traction system", ("Q_SCALE D_TRACTION", TRACTION)),
    40: Layout("Change of allowed current", "Q_SCALE D_CURRENT M_CURRENT"),
    41: Layout(
        "Level transition order", ("Q_SCALE D_LEVELTR", Series("levels", _NEXT_LEVEL, "L_ACKLEVELTR"))
    ),
    42: Layout("Session management", "Q_RBC NID_C NID_RBC NID_RADIO Q_SLEEPSESSION"),
    44: Layout("Data for other applications", ("NID_XUSER", When("NID_XUSER", 102, "NID_NTC"), Rest())),
    45: Layout("Radio network registration", "NID_MN"),
    46: Layout("Conditional level transition order", Series("levels", _NEXT_LEVEL)),
    49: Layout("Balise groups of the SH area", Repeat("groups", GROUP)),
    51: Layout(
        "Axle load speed profile",
        profile("speeds", "D_AXLELOAD L_AXLELOAD Q_FRONT", Repeat("categories", "M_AXLELOADCAT V_AXLELOAD")),
    ),
    52: Layout(
        "Permitted braking distance", profile("sections", "D_PBD Q_GDIR G_PBDSR Q_PBDSR D_PBDSR L_PBDSR")
    ),
    57: Layout("MA request parameters", "T_MAR T_TIMEOUTRQST T_CYCRQST"),
    58: Layout(
        "Position report parameters",
        ("Q_SCALE T_CYCLOC D_CYCLOC M_LOC", Repeat("locations", "D_LOC Q_LGTLOC")),
    ),
    63: Layout("Balise groups of the SR authority", Repeat("groups", GROUP)),
    64: Layout("Inhibition of revocable TSRs from balises"),
    65: Layout("Temporary speed restriction", "Q_SCALE NID_TSR D_TSR L_TSR Q_FRONT V_TSR"),
    66: Layout("TSR revocation", "NID_TSR"),
    67: Layout("Big metal masses", ("Q_SCALE", Series("areas", "D_TRACKCOND L_TRACKCOND"))),
    68: Layout("Track condition", profile("conditions", "D_TRACKCOND L_TRACKCOND M_TRACKCOND")),
    69: Layout("Station platforms", profile("platforms", "D_TRACKCOND L_TRACKCOND M_PLATFORM Q_PLATFORM")),
    70: Layout("Route suitability", profile("suitabilities", _SUITABILITY)),
    71: Layout("Adhesion factor", "Q_SCALE D_ADHESION L_ADHESION M_ADHESION"),
    72: Layout("Plain text", (TEXT_EVENTS, _TEXT_CONFIRMATION, TEXT)),
    76: Layout("Fixed text", (TEXT_EVENTS, _TEXT_CONFIRMATION, "Q_TEXT")),
    79: Layout(
        "Geographical position", ("Q_SCALE", Series("positions", GROUP, "D_POSOFF Q_MPOSITION M_POSITION"))
    ),
    80: Layout(
        "Mode profile",
        ("Q_SCALE", Series("profiles", "D_MAMODE M_MAMODE V_MAMODE L_MAMODE L_ACKMAMODE Q_MAMODE")),
    ),
    88: Layout(
        "Level crossing",
        (
            "Q_SCALE NID_LX D_LX L_LX Q_LXSTATUS",
            When("Q_LXSTATUS", 1, "V_LX Q_STOPLX", When("Q_STOPLX", 1, "L_STOPLX")),
        ),
    ),
    90: Layout("Track ahead free up to the level 2/3 border", GROUP),
    131: Layout("RBC transition order", "Q_SCALE D_RBCTR NID_C NID_RBC NID_RADIO Q_SLEEPSESSION"),
    132: Layout("Danger for shunting", "Q_ASPECT"),
    133: Layout("Radio infill area", "Q_SCALE Q_RIU NID_C NID_RIU NID_RADIO D_INFILL NID_C_2 NID_BG"),
    134: Layout("End of loop marker", "Q_SCALE NID_LOOP D_LOOP L_LOOP Q_LOOPDIR Q_SSCODE"),
    135: Layout("Stop shunting on desk opening"),
    136: Layout("Infill location reference", GROUP),
    137: Layout("Stop if in SR", "Q_SRSTOP"),
    138: Layout("Reversing area", "Q_SCALE D_STARTREVERSE L_REVERSEAREA"),
    139: Layout("Reversing supervision", "Q_SCALE D_REVERSE V_REVERSE"),
    140: Layout("Train running number from the RBC", "NID_OPERATIONAL"),
    141: Layout("Default gradient for TSRs", "Q_GDIR G_TSR"),
    143: Layout("Session with a neighbouring RIU", "Q_RIU NID_C NID_RIU NID_RADIO"),
    145: Layout("Inhibition of the message consistency reaction"),
    180: Layout("LSSMA display toggle order", ("Q_LSSMA", When("Q_LSSMA", 1, "T_LSSMA"))),
    181: Layout("Generic LS function marker"),
    254: Layout("Default information"),
}

_POSITION = (
    "D_LRBG Q_DIRLRBG Q_DLRBG L_DOUBTOVER L_DOUBTUNDER Q_LENGTH",
    When("Q_LENGTH", (1, 2), "L_TRAININT"),
    "V_TRAIN Q_DIRTRAIN M_MODE",
    LEVEL,
)

TO_TRACK = {
    0: Layout("Position report", ("Q_SCALE NID_LRBG", _POSITION)),
    1: Layout("Position report on two balise groups", ("Q_SCALE NID_LRBG NID_PRVLRBG", _POSITION)),
    3: Layout("On-board telephone numbers", Repeat("numbers", "NID_RADIO")),
    4: Layout("Error report", "M_ERROR"),
    5: Layout("Train running number", "NID_OPERATIONAL"),
    9: Layout("Level 2/3 transition information", "NID_LTRBG"),
    11: Layout(
        "Validated train data",
        (
            "NC_CDTRAIN NC_TRAIN L_TRAIN V_MAXTRAIN M_LOADINGGAUGE M_AXLELOADCAT M_AIRTIGHT N_AXLE",
            Repeat("tractions", TRACTION),
            Repeat("ntcs", "NID_NTC"),
        ),
    ),
    44: Layout("Data for other applications", ("NID_XUSER", Rest())),
}

_REPORT = (0, 1)

# T_TRAIN_2 is the time stamp of the message that is being answered.
MESSAGES = {
    2: Layout("SR authorisation", "Q_SCALE D_SR"),
    3: Layout("Movement authority", (), ((15,),)),
    6: Layout("Recognition of exit from TR"),
    8: Layout("Acknowledgement of train data", "T_TRAIN_2"),
    9: Layout("Request to shorten the MA", (), ((15,),)),
    15: Layout("Conditional emergency stop", "NID_EM Q_SCALE D_REF Q_DIR D_EMERGENCYSTOP"),
    16: Layout("Unconditional emergency stop", "NID_EM"),
    18: Layout("Revocation of emergency stop", "NID_EM"),
    24: Layout("General message"),
    27: Layout("SH refused", "T_TRAIN_2"),
    28: Layout("SH authorised", "T_TRAIN_2"),
    32: Layout("System version", "M_VERSION"),
    33: Layout("MA with shifted location reference", "Q_SCALE D_REF", ((15,),)),
    34: Layout("Track ahead free request", "Q_SCALE D_REF Q_DIR D_TAFDISPLAY L_TAFDISPLAY"),
    37: Layout("Infill MA", (), ((136,), (12,))),
    38: Layout("Session initiation by the RBC"),
    39: Layout("Acknowledgement of session termination"),
    40: Layout("Train rejected"),
    41: Layout("Train accepted"),
    43: Layout("SoM position report confirmed"),
    45: Layout("Assignment of coordinate system", "Q_ORIENTATION"),
    129: Layout("Validated train data", (), (_REPORT, (11,))),
    130: Layout("Request for shunting", (), (_REPORT,)),
    132: Layout("MA request", "Q_MARQSTREASON", (_REPORT,)),
    136: Layout("Train position report", (), (_REPORT,)),
    137: Layout("Shortened MA granted", "T_TRAIN_2", (_REPORT,)),
    138: Layout("Shortened MA rejected", "T_TRAIN_2", (_REPORT,)),
    146: Layout("Acknowledgement", "T_TRAIN_2"),
    147: Layout("Acknowledgement of emergency stop", "NID_EM Q_EMERGENCYSTOP", (_REPORT,)),
    149: Layout("Track ahead free granted", (), (_REPORT,)),
    150: Layout("End of mission", (), (_REPORT,)),
    153: Layout("Radio infill request", "NID_C NID_BG Q_INFILL", (_REPORT,)),
    154: Layout("No compatible version"),
    155: Layout("Session initiation"),
    156: Layout("Session termination"),
    157: Layout("SoM position report", "Q_STATUS", (_REPORT,)),
    158: Layout("Text message acknowledged", "NID_TEXTMESSAGE", (_REPORT,)),
    159: Layout("Session established"),
}
