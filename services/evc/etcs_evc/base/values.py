"""Fixed values (A.3.1) and national values (3.18.2, A.3.2)."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from etcs_evc import curves
from etcs_evc.base.units import FAR, length_mm, scale_mm
from etcs_evc.curves import Margin, Steps
from etcs_wire import Record

#: L_NVKRINT
_TRAIN_LENGTHS_M = (0, 25, 50, 75, 100, 150, 200, *range(300, 2800, 100))

_FIXED = curves.Fixed()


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
    warning: Margin = _FIXED.warning
    service_intervention: Margin = _FIXED.sbi
    emergency_intervention: Margin = _FIXED.ebi
    # The rest come from other clauses and documents, or are this on-board's choice.
    buffered_sets: int = 3  # 4.8.5.1
    remembered_lrbgs: int = 8  # 3.6.2.2.2 c
    balise_spacing_mm: int = 12_000  # SUBSET-040
    general_message_ms: int = 5000  # SUBSET-027
    ack_gap_ms: int = 1000  # DMI 5.4.1.9
    notice_ms: int = 30_000
    connect_retry_ms: int = 0  # 3.5.3.7 a
    # New values go last, since a caller may give the others by position.
    metal_immunity_mm: int = 300_000  # A.3.1
    horn_ms: int = 4000  # A.3.1
    condition_shown_ms: int = 5000  # A.3.1
    condition_notice_ms: int = 10_000  # 5.18.2.2.1
    condition_notice_mm: int = 50_000
    sound_ms: int = 1000
    default_network: int = 0x26210F  # 3.5.6.3

    def for_curves(self) -> curves.Fixed:
        return curves.Fixed(self.warning, self.service_intervention, self.emergency_intervention)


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
    v_nvrel: int = 40
    braking: curves.National = field(default_factory=curves.National)

    def for_curves(self) -> curves.National:
        return replace(self.braking, q_nvemrrls=self.q_nvemrrls)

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
            v_nvrel=5 * packet["V_NVREL"],
            braking=_braking_values(packet),
        )


def _braking_values(packet: Record) -> curves.National:
    return curves.National(
        q_nvsbtsmperm=bool(packet["Q_NVSBTSMPERM"]),
        q_nvguiperm=bool(packet["Q_NVGUIPERM"]),
        q_nvinhsmicperm=bool(packet["Q_NVINHSMICPERM"]),
        m_nvavadh=packet["M_NVAVADH"] / 20,
        m_nvebcl=packet["M_NVEBCL"],
        a_nvmaxredadh1=packet["A_NVMAXREDADH1"] / 20,
        a_nvmaxredadh2=packet["A_NVMAXREDADH2"] / 20,
        a_nvmaxredadh3=packet["A_NVMAXREDADH3"] / 20,
        **(_correction_factors(packet) if packet["Q_NVKINT"] else {}),
    )


def _correction_factors(packet: Record) -> dict[str, Any]:
    """A kind of train for which no Kv_int is sent keeps the default (3.18.2.5)."""

    def kv_int(entry: Record, key: str) -> Steps:
        return _steps((5 * step["V_NVKVINT"], step[key] / 50) for step in entry["steps"])

    kr_int = _steps((_TRAIN_LENGTHS_M[s["L_NVKRINT"]], s["M_NVKRINT"] / 20) for s in packet["kr_steps"])
    factors = {"kr_int": kr_int, "kt_int": packet["M_NVKTINT"] / 20}
    for entry in packet["kv_sets"]:
        if entry["Q_NVKVINTSET"] == 0:
            factors["kv_int_freight"] = kv_int(entry, "M_NVKVINT")
        elif entry["Q_NVKVINTSET"] == 1:
            factors["kv_int_passenger"] = kv_int(entry, "M_NVKVINT")
            factors["kv_int_passenger_b"] = kv_int(entry, "M_NVKVINT_2")
            factors |= {"a_nvp12": entry["A_NVP12"] / 20, "a_nvp23": entry["A_NVP23"] / 20}
    return factors


def _steps(sent: Iterable[tuple[float, float]]) -> Steps:
    """The trackside should send them in order and from 0, but a packet that does not is no error."""
    (_, first), *later = sorted(dict(sent).items())
    return Steps.of((0, first), *later)
