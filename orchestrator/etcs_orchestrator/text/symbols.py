"""The DMI symbols in plain words, for people to read (ERA_ERTMS_015560 chapter 13)."""

import re

from etcs_orchestrator.text.names import ACK_REQUEST, ANNOUNCEMENT, LEVEL_SYMBOL, MODE_SYMBOL

LEVEL_WORDS = {level: f"level {level[1:]}" for level in LEVEL_SYMBOL}
MODE_WORDS = {
    "FS": "Full Supervision", "OS": "On Sight", "SR": "Staff Responsible", "SH": "Shunting", "UN": "Unfitted",
    "SL": "Sleeping", "SB": "Stand By", "TR": "Trip", "PT": "Post Trip", "SF": "System Failure",
    "IS": "Isolation", "NL": "Non Leading", "LS": "Limited Supervision", "SN": "National System",
    "RV": "Reversing", "PS": "Passive Shunting", "NP": "No Power",
}  # fmt: skip
_WORDS = LEVEL_WORDS | MODE_WORDS
# Each track condition has a grey symbol, and a yellow one that asks the driver to act.
_CONDITIONS = {
    (2, 3): "lower pantograph",
    (4, 5): "raise pantograph",
    (6, 7): "neutral section",
    (8, 9): "end of neutral section",
    (13, 14): "no magnetic shoe brake",
    (15, 16): "no eddy current brake",
    (17, 18): "no regenerative brake",
    (19, 21): "close air intake",
    (20, 22): "open air intake",
    (23, 24): "no traction system",
    (25, 26): "traction AC 25 kV",
    (27, 28): "traction AC 15 kV",
    (29, 30): "traction DC 3 kV",
    (31, 32): "traction DC 1.5 kV",
    (33, 34): "traction DC 600/750 V",
}
_NAMES = {
    **{symbol: _WORDS[name] for name, symbol in (LEVEL_SYMBOL | MODE_SYMBOL).items()},
    **{symbol: f"{_WORDS[name]} announced" for name, symbol in ANNOUNCEMENT.items()},
    **{symbol: f"acknowledge {_WORDS[name]}" for name, symbol in ACK_REQUEST.items()},
    **{f"TC{grey:02}": name for (grey, _), name in _CONDITIONS.items()},
    **{f"TC{yellow:02}": f"{name}, by the driver" for (_, yellow), name in _CONDITIONS.items()},
    "MO03": "override active",
    "ST01": "brake intervention",
    "ST02": "slippery rail",
    "ST03": "radio connection up",
    "ST04": "radio connection lost",
    "ST05": "hourglass",
    "ST06": "reversing permitted",
    "TC01": "pantograph lowered",
    "TC10": "non-stopping area",
    "TC11": "non-stopping area announced",
    "TC12": "radio hole",
    "TC35": "sound horn",
    "TC36": "tunnel stopping area",
    "TC37": "tunnel stopping area announced",
    "DR01": "supervision details toggle",
    "DR02": "track ahead free",
    "DR03": "geographical position",
    "DR04": "acknowledge",
    "DR05": "tunnel stopping area toggle",
    "LX01": "level crossing not protected",
    "LS01": "lowest supervised speed",
}
SYMBOL_NAMES: dict[str, str] = dict(sorted(_NAMES.items()))

# What is in quotes is a device's or a user's own text. A scenario's short name gives way to the full one.
_MENTION = re.compile(
    r"(?<!\w)'[^']*'(?!\w)|\b(?P<symbol>[A-Z]{2}\d\d)\b"
    r"(?: \((?:(?:level|announce|mode|ack) (?:L\d|LNTC|[A-Z]{2})|override|brake)\))?(?P<named> \()?"
)


def rivals(symbol: str) -> set[str]:
    """The symbols that a device may show by mistake for this one."""
    twins = ({f"TC{number:02}" for number in pair} for pair in _CONDITIONS)
    requests = {*ANNOUNCEMENT.values(), *ACK_REQUEST.values()}
    families = ({*LEVEL_SYMBOL.values()}, {*MODE_SYMBOL.values()}, requests, {"ST03", "ST04"}, *twins)
    return next((family - {symbol} for family in families if symbol in family), set())


def named(symbol: str) -> str:
    return f"{symbol} ({SYMBOL_NAMES[symbol]})" if symbol in SYMBOL_NAMES else symbol


def with_names(text: str) -> str:
    """Gives each symbol its name where a text first mentions it."""
    met: set[str] = set()

    def mention(match: re.Match[str]) -> str:
        symbol = match["symbol"]
        if symbol not in SYMBOL_NAMES:
            return match[0]
        known = symbol in met or text.startswith(named(symbol), match.start())
        met.add(symbol)
        return f"{symbol if known else named(symbol)}{match['named'] or ''}"

    return _MENTION.sub(mention, text)
