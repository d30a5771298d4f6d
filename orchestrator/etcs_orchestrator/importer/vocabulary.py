"""The names that the standards give to things, and the ways in which documents shorten them.

Whatever the protocol or a codec knows is also found under the name that it has there.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from etcs_orchestrator.importer.matching import Names
from etcs_orchestrator.text import typed
from etcs_orchestrator.text.names import ACK_REQUEST, ANNOUNCEMENT, LEVEL_SYMBOL, MODE_SYMBOL
from etcs_orchestrator.text.symbols import MODE_WORDS, SYMBOL_NAMES
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire.layout import Layout
from etcs_wire.symbols import SYMBOL_BITS
from etcs_wire.tables import etcs, jru, stm

ACK = "(?:acknowledge?ment|ack)"
_MA = "(?:ma|movement authority)"
_TSR = "(?:tsrs?|temporary speed restrictions?)"
_SH, _SR = "(?:sh|shunting)", "(?:sr|staff responsible)"
_SESSION = "(?:a|the)? (?:communication)? session"


def _literal(names: Mapping[Any, str]) -> dict[Any, str]:
    return {thing: re.sub(r"[.()]", r"\\\g<0>", name.replace("_", " ")) for thing, name in names.items()}


def _enum(enum_type: Any) -> dict[str, str]:
    names = typed.enum_names(enum_type.DESCRIPTOR).values()
    return _literal({name: name for name in names if name not in ("unspecified", "other")})


def _titles(layouts: Mapping[int, Layout]) -> dict[int, str]:
    return _literal({number: layout.title for number, layout in layouts.items()})


def _numbered(names: str, first: int = 0) -> Iterable[tuple[int, str]]:
    return ((number, name.strip()) for number, name in enumerate(names.split(";"), first) if name.strip())


_MODES = {mode: f"(?:{mode}|{name})" for mode, name in MODE_WORDS.items()} | {"TR": "(?:tr|(?:train)? trip)"}
MODES = Names(_MODES)

# ERA_ERTMS_015560 chapter 13. A symbol is grey if the train acts by itself, and yellow if the driver must.
_ASKS = f"(?:acknowledge|(?:request for)? (?:driver)? {ACK} (?:request)? (?:for|of|to))"
_LEVELS = {level: f"(?:level|l) {level[1:]}" for level in LEVEL_SYMBOL}
_AHEAD = "(?:announcement|announced)"
_NONE_AT_ALL = "(?:no|(?:the)? line is not fitted with any)"
_VOLTAGES = (  # In the order of M_VOLTAGE (SUBSET-026 7.5.1.78).
    f"{_NONE_AT_ALL} traction system",
    *(f"ac {volts} kv (?:{hertz} hz)?" for volts, hertz in (("25", "50"), ("15", r"16\.7"))),
    *(f"dc {volts}" for volts in ("3 kv", r"1\.5 kv", "600/750 v")),
)
_AREAS = {  # The symbol in the area, and the yellow one before it.
    (6, 7): "neutral section",
    (13, 14): "inhibition of (?:the)? magnetic shoe brakes?",
    (15, 16): "inhibition of (?:the)? eddy current brakes?",
    (17, 18): "inhibition of (?:the)? regenerative brakes?",
}
_ORDERS = {
    (2, 3): f"lower (?:the)? pantograph {_AHEAD}?",
    (4, 5): "raise (?:the)? pantograph",
    (8, 9): "end of neutral section",
    (19, 21): f"close air (?:conditioning)? intake {_AHEAD}?",
    (20, 22): "open air (?:conditioning)? intake",
    **{pair: f"{name} {_AHEAD}" for pair, name in _AREAS.items()},
    **{
        (23 + 2 * at, 24 + 2 * at): f"change of traction system {_AHEAD}? [:-]? (?:{name})"
        for at, name in enumerate(_VOLTAGES)
    },
}
SYMBOLS = Names(
    {symbol: symbol for symbol in SYMBOL_BITS},
    {symbol: _LEVELS[level] for level, symbol in LEVEL_SYMBOL.items()},
    {
        one: f"{_LEVELS[level]} {_AHEAD}|announcement of {_LEVELS[level]}"
        for level, one in ANNOUNCEMENT.items()
    },
    {symbol: f"(?:mode)? {_MODES[mode]} (?:mode)?" for mode, symbol in MODE_SYMBOL.items()},
    {
        symbol: f"{_ASKS} {name} {_AHEAD}?|{name} {_AHEAD}? {ACK} (?:request)?"
        for asked, symbol in ACK_REQUEST.items()
        if (name := _LEVELS.get(asked) or f"(?:running in)? (?:mode)? {_MODES[asked]} (?:mode)?")
    },
    {f"TC{grey:02} or TC{yellow:02}": name for (grey, yellow), name in _ORDERS.items()},
    {f"TC{grey:02}": name for (grey, _), name in _AREAS.items()},
    {f"TC{23 + 2 * at}": f"new traction system [:-]? (?:{name})" for at, name in enumerate(_VOLTAGES)},
    {
        "MO03": "override (?:eoa)? (?:(?:is)? active)?",
        "ST01": "(?:(?:service|emergency|service or emergency)? brake|eb) (?:intervention|application)?"
        "|service brake intervention or emergency brake intervention",
        "ST02": "adhesion (?:factor)? (?:[:-]? slippery rail)?",
        "ST03": "(?:safe)? (?:radio)? connection (?:[:-]? [\"']? connection)? up [\"']?",
        "ST04": "(?:safe)? (?:radio)? connection (?:[:-]? [\"']? connection)? lost (?:/ set up failed)?"
        " [\"']?",
        "ST05": "hour glass",
        "TC11": f"non stopping area {_AHEAD}",
        "TC19": "air (?:conditioning)? intake closed",
        "TC35": "sound (?:the)? horn",
        "TC37": f"tunnel stopping area {_AHEAD}",
        "DR01": "toggling function for speed/distance information",
        "DR02": "track ahead free (?:request|question)",
        "DR04": "acknowledge?ment",
        "DR05": "toggling function for tunnel stopping area",
        "LX01": "lx not protected",
        "LS01": "lssma|lowest supervised speed within the movement authority",
    },
    _literal(SYMBOL_NAMES),
)

# ERA_ERTMS_015560 chapter 11. A button has the name of the window that it opens.
_DIALOGUES = {
    "driver_id": "driver id(?:entifier)?",
    "level": "(?:ertms/etcs|etcs|change of) level",
    "rbc_contact": "(?:enter)? rbc (?:data|contact (?:information)?)",
    "train_data": "train data entry",
    "running_number": "train running number",
    "radio_network": "radio network id",
    "sr_data": f"{_SR} speed (?:/|and) distance",
    "set_vbc": "set virtual balise cover",
    "remove_vbc": "remove virtual balise cover",
    "radio_data": "radio data",
}
BUTTONS = Names(
    _enum(pb.Button),
    _DIALOGUES,
    {
        "shunting": f"{_SH} (?:mode)?",
        "exit_shunting": f"exit (?:of|from)? {_SH} (?:mode)?",
        "continue_shunting": f"(?:maintain|continue) {_SH} (?:on desk closure)?",
        "non_leading": "(?:nl|non leading) (?:mode)?",
        "override": "(?:override)? eoa",
        "train_integrity": "train integrity confirmation",
        "isolate": "isolation",
        "last_rbc": "contact last (?:known)? rbc",
        "short_number": "use short number",
        "end_ntc_data": "end of (?:national|ntc)? data entry",
        "speed_info": "speed/distance information|supervision limits",
    },
)
WINDOWS = Names(
    {"none": "default"},
    _enum(pb.Display.Window),
    _DIALOGUES,
    {
        "override_menu": "override",
        "validation": "(?:train|ntc|national)? data validation",
        "ntc_selection": "ntc data entry selection",
    },
)
# ERA_ERTMS_015560 chapter 15.
STATUS_MESSAGES = Names(
    _enum(pb.StatusMessage.Reason),
    {
        "ntc_not_available": "ntc is not available",
        "unauthorized_passing": "unauthori[sz]ed passing of (?:the)? eoa (?:/ loa)?",
        "no_ma_at_level_transition": "no ma received at level transition",
        "train_rejected": "train is rejected",
        "sh_refused": "shunting refused",
        "network_registration_failed": "radio network registration failed",
        "unsuitable_axle_load": "route unsuitable [:-]? axle load (?:category)?",
        "unsuitable_loading_gauge": "route unsuitable [:-]? loading gauge",
        "unsuitable_traction": "route unsuitable [:-]? traction (?:system)?",
        "entering_fs": f"(?:entering|entry in) {_MODES['FS']} (?:mode)?",
        "entering_os": f"(?:entering|entry in) {_MODES['OS']} (?:mode)?",
    },
)
FIXED_TEXTS = ("Level crossing not protected", "Acknowledgement")  # By Q_TEXT, SUBSET-026 7.5.1.136.

# SUBSET-027 4.2.1.1 and 4.2.4.11.
RECORDS = Names(
    _numbered(
        """general message; train data; emergency brake command state; service brake command state;
        message to radio infill unit; telegram from balise; message from euroloop;
        message from radio infill unit; message from rbc; message to rbc; driver'?s? actions?;
        balise group error; radio error; stm information; information from cold movement detector;
        start displaying fixed text message; stop displaying fixed text message;
        start displaying plain text message; stop displaying plain text message;
        speed and distance monitoring information; dmi symbol status; dmi sound status;
        dmi system status message; additional data; sr speed/distance entered by the driver; ntc selected;
        safety critical fault in mode sl, nl or ps; virtual balise cover set by the driver;
        virtual balise cover removed by the driver; sleeping input; passive shunting input; non leading input;
        regenerative brake status; magnetic shoe brake status; eddy current brake status;
        electro pneumatic brake status; additional brake status; cab status; direction controller position;
        traction status; type of train data; national system isolation; traction cut off command state;
        lowest supervised speed within the movement authority""",
        first=1,
    ),
    {255: "etcs on board proprietary juridical data"},
    _titles(jru.MESSAGES),
)
_ACKNOWLEDGED = {"OS": 0, "SH": 1, "TR": 2, "SR": 3, "UN": 4, "RV": 5, "LS": 13, "SN": 28}
_IN_ORDER = ("L0", "L1", "L2", "L3", "LNTC")
ACK_CODES = _ACKNOWLEDGED | {level: 6 + at for at, level in enumerate(_IN_ORDER)}
LEVEL_CODES = {level: 34 + at for at, level in enumerate(_IN_ORDER)}
BUTTON_CODES = {
    "shunting": 11, "non_leading": 12, "override": 14, "continue_shunting": 15, "exit_shunting": 17,
    "isolate": 18, "start": 19, "train_data": 20, "track_ahead_free": 22, "train_integrity": 26,
}  # fmt: skip
DRIVER_ACTIONS = Names(
    {
        code: f"{ACK} (?:of)? (?:the)? {_LEVELS.get(name) or _MODES[name]} (?:mode)?"
        for name, code in ACK_CODES.items()
    },
    {code: f"{_LEVELS[level]} selected" for level, code in LEVEL_CODES.items()},
    _numbered(
        f"""shunting selected; non leading selected; ; override selected;
        "?continue shunting on desk closure"? selected; brake release {ACK}; exit of shunting selected;
        isolation selected; start selected; train data entry requested; validation of train data;
        confirmation of track ahead free; {ACK} of (?:the)? plain text (?:information|message)?;
        {ACK} of (?:the)? fixed text (?:information|message)?; request to hide supervision limits;
        train integrity confirmation; request to show supervision limits; ; selection of language;
        request to show geographical position; ; ; request to hide geographical position; ; ; ; ; ;
        request to show tunnel stopping area information; request to hide tunnel stopping area information;
        scroll up button activated; scroll down button activated""",
        first=11,
    ),
    _literal(jru.VARIABLES["M_DRIVERACTIONS"].names),
)

# SUBSET-026 8.6, 8.7 and 7.4.
MESSAGES = Names(
    _titles(etcs.MESSAGES),
    {
        2: f"{_SR} authori[sz]ation",
        3: "ma",
        6: "recognition of exit (?:from|of) (?:trip|tr) mode",
        9: f"request to shorten {_MA}",
        27: f"{_SH} refused",
        28: f"{_SH} authori[sz]ed",
        32: "rbc (?:/ riu)? system version",
        33: f"{_MA} with shifted location reference",
        38: f"initiation of {_SESSION}",
        39: f"{ACK} of termination of {_SESSION}",
        43: "som position report confirmed by rbc",
        132: f"{_MA} request",
        136: "position report",
        137: f"request to shorten {_MA} is granted",
        138: f"request to shorten {_MA} is rejected",
        154: "no compatible version supported",
        155: f"initiation of {_SESSION}",
        156: f"termination of {_SESSION}",
        158: "text message acknowledged by (?:the)? driver",
    },
)
PACKETS_TO_TRAIN = Names(
    _titles(etcs.TO_TRAIN),
    {
        12: f"(?:level|l) 1 {_MA}",
        13: f"{_SR} distance information from loop",
        15: f"(?:level|l) 2/3 {_MA}",
        16: "repositioning information",
        27: "(?:international)? (?:static speed profile|ssp)",
        39: "track condition change of traction system",
        40: "(?:track condition)? change of allowed current consumption",
        44: "data used by applications outside the ertms/etcs system",
        49: "list of balises (?:for|in) sh area",
        52: "permitted braking distance information",
        57: f"{_MA} request parameters",
        63: "list of balises in sr authority",
        64: "inhibition of revocable tsrs from balises in l2/3",
        65: _TSR,
        66: f"{_TSR} revocation",
        67: "track condition big metal masses",
        69: "track condition station platforms",
        70: "route suitability data",
        72: "(?:packet for sending)? plain text messages?",
        76: "(?:packet for sending)? fixed text messages?",
        79: "geographical position information",
        88: "level crossing information",
        90: "track ahead free up to level 2/3 transition location",
        132: f"danger for {_SH} (?:information)?",
        133: "radio infill area information",
        134: "eolm (?:packet)?",
        136: "in fill location reference",
        137: f"stop if in {_SR}",
        138: "reversing area information",
        139: "reversing supervision information",
        140: "train running number from rbc",
        141: f"default gradient for {_TSR}",
        143: "session management with neighbouring radio infill unit",
        145: "inhibition of balise group message consistency reaction",
        254: "default balise, loop or riu information",
    },
)
PACKETS_TO_TRACK = Names(
    _titles(etcs.TO_TRACK),
    {
        0: "(?:train)? position report",
        1: "position report based on two balise groups",
        3: "on board telephone numbers",
        4: "error reporting",
        9: "level 2/3 transition information",
        44: "data used by applications outside the ertms/etcs system",
    },
)
STM_PACKETS = Names(_titles(stm.PACKETS))

# The places that a message names, as scenario/expressions.py has them.
_AREA = (
    "(?:track condition|powerless section|neutral section|non stopping|tunnel stopping|radio hole"
    "|air tightness|sound horn|big metal mass|change of traction system) (?:area)?"
)
AREAS = Names(
    {
        "tsr": f"{_TSR} (?:area)?",
        "condition": _AREA,
        "crossing": "(?:level crossing|lx) (?:area)?",
        "taf_start": "track ahead free (?:request)? area",
    }
)
ENDS = {"tsr": "tsr_end", "condition": "condition_end", "crossing": "crossing_end", "taf_start": "taf_end"}
PLACES = Names(
    {
        "window": f"{ACK} window",
        "border": "(?:level)? (?:transition)? border|level transition location",
        "ack_area": f"{ACK} area",
        "profile": "(?:mode profile|os|on sight|ls|limited supervision|sh|shunting) area",
        "eoa": "eoa (?:/ loa)?|loa|end of (?:movement)? authority|limit of authority",
        "stop": "(?:emergency)? stop location",
        "link": "location of the announced balise group",
        "handover": "rbc (?:/ rbc)? (?:transition)? border|rbc transition location",
        "infill_area": "(?:radio)? in fill area",
        "reversing": "reversing area",
        "kilometre": "track kilometre reference point",
        "unsuitability": "(?:location of the)? route unsuitability",
    }
)
