"""The codes that nodes and scenarios share, by name and by number."""

_MODES = "FS OS SR SH UN SL SB TR PT SF IS NL LS SN RV PS"

#: Mode letters to M_MODE, which M_MODESTM shares (SUBSET-026 7.5.1.72).
M_MODE = {name: code for code, name in enumerate(_MODES.split())}
#: Level names to M_LEVEL, which M_LEVELTR shares (SUBSET-026 7.5.1.65).
M_LEVEL = {"L0": 0, "LNTC": 1, "L1": 2, "L2": 3, "L3": 4}
#: The states that an STM reports. NP has no code: an STM without power says nothing.
NID_STMSTATE = {"PO": 1, "CO": 2, "DE": 3, "CS": 4, "HS": 6, "DA": 7, "FA": 8}
#: The states that an STM is ordered to: CS unconditionally, C-CS conditionally.
NID_STMSTATEORDER = {"CO": 2, "DE": 3, "CS": 4, "C-CS": 5, "HS": 6, "DA": 7, "FA": 8}
NID_STMSTATEREQUEST = {"CO": 2, "DE": 3, "CS": 4}

MODE_NAMES = {code: name for name, code in M_MODE.items()}
LEVEL_NAMES = {code: name for name, code in M_LEVEL.items()}
STM_STATE_NAMES = {code: name for name, code in NID_STMSTATE.items()}
STM_ORDER_NAMES = {code: name for name, code in NID_STMSTATEORDER.items()}

#: The system versions that have layouts of their own. 1 stands for 1.0 and 1.1.
SYSTEM_VERSIONS = (1, 2, 2.1)


def system_version_of(m_version: int) -> float:
    """The one of SYSTEM_VERSIONS that an M_VERSION is read by."""
    if m_version >> 4 == 1:
        return 1
    return 2.1 if m_version >> 4 == 2 and m_version & 15 else 2
