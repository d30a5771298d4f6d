"""Fixed values (A.3.1) and national values (3.18.2, A.3.2)."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from etcs_evc.base.units import FAR, length_mm, scale_mm
from etcs_wire import Record


class Margin(NamedTuple):
    """How far above a ceiling a supervision limit lies, in km/h (3.13.9.2)."""

    dv_min: float
    dv_max: float
    v_min: float
    v_max: float

    def above(self, ceiling_kmh: float) -> float:
        share = min(max((ceiling_kmh - self.v_min) / (self.v_max - self.v_min), 0), 1)
        return ceiling_kmh + self.dv_min + share * (self.dv_max - self.dv_min)


_WARNING = Margin(4, 5, 110, 140)
_SERVICE_INTERVENTION = Margin(5.5, 10, 110, 210)
_EMERGENCY_INTERVENTION = Margin(7.5, 15, 110, 210)


@dataclass(frozen=True)
class FixedValues:
    level_ack_ms: int = 5000
    mode_ack_ms: int = 5000
    connection_attempts: int = 3
    repetitions: int = 3
    repetition_wait_ms: int = 15_000
    session_kept_ms: int = 300_000
    connection_status_ms: int = 45_000
    contact_extra_ms: int = 60_000
    ma_request_cycle_ms: int = 60_000
    kept_behind_mm: int = 300_000
    warning: Margin = _WARNING
    service_intervention: Margin = _SERVICE_INTERVENTION
    emergency_intervention: Margin = _EMERGENCY_INTERVENTION
    # The rest come from other clauses and documents, or are this on-board's choice.
    buffered_sets: int = 3  # 4.8.5.1
    remembered_lrbgs: int = 8  # 3.6.2.2.2 c
    balise_spacing_mm: int = 12_000  # SUBSET-040
    general_message_ms: int = 5000  # SUBSET-027
    ack_gap_ms: int = 1000  # DMI 5.4.1.9
    notice_ms: int = 30_000
    connect_retry_ms: int = 1000


@dataclass(frozen=True)
class NationalValues:
    """Those that this on-board uses, at their defaults. Speeds are km/h, distances mm, times ms."""

    v_nvshunt: int = 30
    v_nvstff: int = 40
    v_nvonsight: int = 30
    v_nvlimsuperv: int = 100
    v_nvunfit: int = 100
    v_nvallowovtrp: int = 0
    v_nvsupovtrp: int = 30
    d_nvroll: int = 2000
    d_nvovtrp: int = 200_000
    d_nvpotrp: int = 200_000
    d_nvstff: int = FAR
    t_nvovtrp: int = 60_000
    t_nvcontact: int = FAR
    m_nvcontact: int = 2
    m_nvderun: bool = True
    q_nvemrrls: bool = False
    q_nvdriver_adhes: bool = False
    q_nvlocacc: int = 12_000

    @classmethod
    def from_packet(cls, packet: Record) -> Self:
        scale = scale_mm(packet)
        return cls(
            v_nvshunt=5 * packet["V_NVSHUNT"],
            v_nvstff=5 * packet["V_NVSTFF"],
            v_nvonsight=5 * packet["V_NVONSIGHT"],
            v_nvlimsuperv=5 * packet["V_NVLIMSUPERV"],
            v_nvunfit=5 * packet["V_NVUNFIT"],
            v_nvallowovtrp=5 * packet["V_NVALLOWOVTRP"],
            v_nvsupovtrp=5 * packet["V_NVSUPOVTRP"],
            d_nvroll=length_mm(packet["D_NVROLL"], scale),
            d_nvovtrp=packet["D_NVOVTRP"] * scale,
            d_nvpotrp=packet["D_NVPOTRP"] * scale,
            d_nvstff=length_mm(packet["D_NVSTFF"], scale),
            t_nvovtrp=1000 * packet["T_NVOVTRP"],
            t_nvcontact=FAR if packet["T_NVCONTACT"] == 255 else 1000 * packet["T_NVCONTACT"],
            m_nvcontact=packet["M_NVCONTACT"],
            m_nvderun=bool(packet["M_NVDERUN"]),
            q_nvemrrls=bool(packet["Q_NVEMRRLS"]),
            q_nvdriver_adhes=bool(packet["Q_NVDRIVER_ADHES"]),
            q_nvlocacc=1000 * packet["Q_NVLOCACC"],
        )
