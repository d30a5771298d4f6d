"""The messages that the RBC composes, as records without their header (SUBSET-026 8.7)."""

from collections.abc import Mapping

from etcs_rbc.position import NOMINAL
from etcs_wire import EncodeError, Record

AUTHORITY_M = 5000
LINE_SPEED_KMH = 160
VERSION_2_0 = 32
#: The track description reaches this far beyond the end of authority.
_MARGIN_M = 100
_LONGEST = 32766
_INFINITE_DISTANCE = 32767
_BOTH_DIRECTIONS = 2
_SHORT_NUMBER = 2**64 - 1


def message(number: int, *packets: Record, **variables: int) -> Record:
    return {"NID_MESSAGE": number, **variables, "packets": list(packets)}


def system_version(m_version: int = VERSION_2_0) -> Record:
    return message(32, M_VERSION=m_version)


def sr_authorisation() -> Record:
    return message(2, Q_SCALE=1, D_SR=_INFINITE_DISTANCE)


def termination_order(nid_c: int, nid_rbc: int) -> Record:
    order = {
        "NID_PACKET": 42,
        "Q_DIR": _BOTH_DIRECTIONS,
        "Q_RBC": 0,
        # A connection frame can name an RBC that these variables are too narrow for.
        "NID_C": nid_c % 2**10,
        "NID_RBC": nid_rbc % 2**14,
        "NID_RADIO": _SHORT_NUMBER,
        "Q_SLEEPSESSION": 0,
    }
    return message(24, order)


def movement_authority(front_mm: int, over_reading_mm: int, orientation: int) -> Record:
    """A level, unrestricted line ahead of a train whose front is ``front_mm`` past its LRBG."""
    # A train in rear of its LRBG needs the reference moved back to it (SUBSET-026 3.6.3.2.5).
    shift_m = -((front_mm - over_reading_mm) // 1000) if front_mm < 0 else 0
    end_m = shift_m + front_mm // 1000 + AUTHORITY_M
    q_scale, unit_m = (1, 1) if max(end_m + _MARGIN_M, shift_m) <= _LONGEST else (2, 10)
    end = min(end_m // unit_m, _LONGEST - _MARGIN_M)
    described = end + _MARGIN_M // unit_m
    head = {"Q_DIR": orientation, "Q_SCALE": q_scale}
    authority = {
        "V_LOA": 0,
        "T_LOA": 1023,
        "L_ENDSECTION": end,
        "Q_SECTIONTIMER": 0,
        "Q_ENDTIMER": 0,
        "Q_DANGERPOINT": 0,
        "Q_OVERLAP": 0,
    }
    gradients = [{"D_GRADIENT": 0, "Q_GDIR": 1, "G_A": 0}, {"D_GRADIENT": described, "Q_GDIR": 1, "G_A": 255}]
    speeds = [
        {"D_STATIC": 0, "V_STATIC": LINE_SPEED_KMH // 5, "Q_FRONT": 1},
        {"D_STATIC": described, "V_STATIC": 127, "Q_FRONT": 1},
    ]
    packets: list[Record] = [
        {"NID_PACKET": 15, **head, **authority},
        {"NID_PACKET": 21, **head, "gradients": gradients},
        {"NID_PACKET": 27, **head, "speeds": speeds},
    ]
    if not shift_m:
        return message(3, *packets)
    shift = min(-(-shift_m // unit_m), _LONGEST)
    return message(33, *packets, Q_SCALE=q_scale, D_REF=-shift if orientation == NOMINAL else shift)


def altered(record: Record, values: Mapping[str, int]) -> Record:
    """A copy in which the first variable of each name has its new value."""
    left = dict(values)

    def copy(part: Record) -> Record:
        return {
            key: [copy(entry) for entry in value] if isinstance(value, list) else left.pop(key, value)
            for key, value in part.items()
        }

    result = copy(record)
    if left:
        raise EncodeError("is not in this message", f"message {record['NID_MESSAGE']}", min(left))
    return result
