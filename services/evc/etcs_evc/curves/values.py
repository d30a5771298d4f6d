"""The fixed values (A.3.1) and national values (A.3.2) that the curves depend on."""

from dataclasses import dataclass
from typing import NamedTuple

from etcs_evc.curves.steps import Steps

#: One m/s in km/h.
KMH = 3.6
#: 3.13.4.3.2 prints 9.8; later versions and the agency's own calculations have this.
G = 9.81


class Margin(NamedTuple):
    """How far above a ceiling a supervision limit lies, in km/h (3.13.9.2)."""

    dv_min: float
    dv_max: float
    v_min: float
    v_max: float

    def above(self, ceiling_kmh: float) -> float:
        if ceiling_kmh <= self.v_min:
            return ceiling_kmh + self.dv_min
        share = min((ceiling_kmh - self.v_min) / (self.v_max - self.v_min), 1)
        return ceiling_kmh + self.dv_min + share * (self.dv_max - self.dv_min)


class Fixed(NamedTuple):
    warning: Margin = Margin(4, 5, 110, 140)
    sbi: Margin = Margin(5.5, 10, 110, 210)
    ebi: Margin = Margin(7.5, 15, 110, 210)
    t_warning: float = 2
    t_driver: float = 4
    t_preindication: float = 7
    m_rotating_max: float = 15
    m_rotating_min: float = 2


_KV_INT, _KR_INT = Steps.constant(0.7), Steps.constant(0.9)


@dataclass(frozen=True)
class National:
    """Each is at its default."""

    q_nvsbtsmperm: bool = True
    q_nvguiperm: bool = False
    q_nvinhsmicperm: bool = False
    q_nvemrrls: bool = False
    m_nvavadh: float = 0
    m_nvebcl: int = 9
    a_nvmaxredadh1: float = 1.0
    a_nvmaxredadh2: float = 0.7
    a_nvmaxredadh3: float = 0.7
    kv_int_freight: Steps = _KV_INT
    #: Subset a, or the only one.
    kv_int_passenger: Steps = _KV_INT
    #: Subset b, which goes with the two pivots.
    kv_int_passenger_b: Steps | None = None
    a_nvp12: float = 0
    a_nvp23: float = 0
    kr_int: Steps = _KR_INT
    kt_int: float = 1.1


def f41(speed: float) -> float:
    """The inaccuracy that SUBSET-041 5.3.1.2 allows in measuring a speed."""
    return min(2 + 10 * max(speed - 30, 0) / 470, 12)
