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


#: SUBSET-026 A.3.2, coded as in packet 3.
DEFAULT_NATIONAL_VALUES = {
    "Q_SCALE": 1,
    "V_NVSHUNT": 6,
    "V_NVSTFF": 8,
    "V_NVONSIGHT": 6,
    "V_NVLIMSUPERV": 20,
    "V_NVUNFIT": 20,
    "V_NVREL": 8,
    "D_NVROLL": 2,
    "Q_NVSBTSMPERM": 1,
    "Q_NVEMRRLS": 0,
    "Q_NVGUIPERM": 0,
    "Q_NVSBFBPERM": 0,
    "Q_NVINHSMICPERM": 0,
    "V_NVALLOWOVTRP": 0,
    "V_NVSUPOVTRP": 6,
    "D_NVOVTRP": 200,
    "T_NVOVTRP": 60,
    "D_NVPOTRP": 200,
    "M_NVCONTACT": 2,
    "T_NVCONTACT": 255,
    "M_NVDERUN": 1,
    "D_NVSTFF": 32767,
    "Q_NVDRIVER_ADHES": 0,
    "A_NVMAXREDADH1": 20,
    "A_NVMAXREDADH2": 14,
    "A_NVMAXREDADH3": 14,
    "Q_NVLOCACC": 12,
    "M_NVAVADH": 0,
    "M_NVEBCL": 9,
    "Q_NVKINT": 0,
}

#: NID_C and NID_RBC in a call by the short number, to whichever RBC answers it.
ANY_RBC = 1023, 16383

#: SUBSET-035 6.4.1.1
CONTROL_ADDRESS = 2
#: What follows N_ADDR_ and Q_ADDR_ in STM-2, by connection. That of the DMI goes on with a channel's number.
FUNCTION_NAMES = {"tiu": "TI", "biu": "BI", "jd": "JD", "dmi": "DMI_CHANNEL", "odometer": "ODO"}
#: Any other Q_ADDR is half the function's highest safety level.
Q_ADDR_ABSENT = 3


def default_stm_address(nid_stm: int) -> int:
    """SUBSET-035 6.4.1.2, or else one from the range that can be configured (6.4.1.3)."""
    return 70 + nid_stm if nid_stm <= 56 else 50 + nid_stm % 20
