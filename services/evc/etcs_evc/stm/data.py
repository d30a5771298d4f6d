"""The packets in which the control function tells STMs of ETCS (SUBSET-035 10.1 and 10.4 to 10.11)."""

from datetime import UTC, datetime

from etcs_evc.stm.interface import OnboardView
from etcs_evc.stm.odometer import centimetres
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, codes

_NATIONAL_SYSTEM = 102  # NID_XUSER
_SL4, _ABSENT = 2, 3
_SAFETY_LEVELS = dict.fromkeys(("JD", "DMI_CHANNEL1", "ODO", "TI", "BI"), _SL4) | {
    f"DMI_CHANNEL{number}": _ABSENT for number in (2, 3, 4)
}
# Every function shares the control function's bus address.
_FUNCTIONS: Record = (
    {"NID_PACKET": 2}
    | {f"N_ADDR_{name}": 2 for name in _SAFETY_LEVELS}
    | {f"Q_ADDR_{name}": level for name, level in _SAFETY_LEVELS.items()}
)

_VALUE_NAMES = frozenset((*codes.DEFAULT_NATIONAL_VALUES, "kv_sets", "kr_steps", "M_NVKTINT"))


class EtcsData:
    def __init__(self, config: pb.EvcConfig) -> None:
        self.config = config

    def status(self, view: OnboardView) -> list[Record]:
        """What an STM is told on connection, and again on a change."""
        # M_LEVEL cannot say "unknown", and an STM needs this packet to leave PO.
        level = {"M_LEVEL": codes.M_LEVEL[view.level or "L0"]}
        if view.level == "LNTC":
            level["NID_NTC"] = view.nid_ntc or 0
        return [
            _FUNCTIONS,
            {"NID_PACKET": 5, **level, "M_MODESTM": codes.M_MODE[view.mode]},
            {"NID_PACKET": 7, "Q_OVR_STATUS": int(view.override)},
            {"NID_PACKET": 30, "NID_DRV_LANG": int.from_bytes(view.language.encode())},
            {"NID_PACKET": 31, "NID_DMICHANNEL": int(view.train_inputs.cab != pb.CAB_NONE)},
            {"NID_PACKET": 47, "Q_BTM_ALARM": 0},
        ]

    def antenna(self, nid_stm: int, view: OnboardView) -> list[Record]:
        """10.15. The one antenna rests in SB while no desk is open."""
        if not self.config.interface_k or nid_stm not in self.config.ker_stms:
            return []
        if self.config.interface_k == pb.EvcConfig.INTERFACE_K_GUARANTEED:
            return [{"NID_PACKET": 20, "Q_CHECKNEEDED": 0}]
        active = view.mode != "SB" or view.train_inputs.cab != pb.CAB_NONE
        which = {"NID_ANTENNA_BTM": 0} if active else {}
        return [{"NID_PACKET": 20, "Q_CHECKNEEDED": 1, "Q_ANTN_BTM_ACTIVE": int(active), **which}]

    def additional(self, view: OnboardView) -> Record:
        """STM-177 without its time, which is no reason to send it again (10.4.1.8)."""
        digits = "" if view.running_number is None else str(view.running_number)[:8]
        return {
            "NID_PACKET": 177,
            "NID_ENGINE": self.config.nid_engine,
            "M_ADHESION": int(not view.slippery),
            "NID_OPERATIONAL_STM": int(digits.ljust(8, "F"), 16),
        }

    def time(self, now_ms: int) -> Record:
        utc = datetime.fromtimestamp(self.config.utc_at_start_s + now_ms // 1000, UTC)
        day = {"YEAR": utc.year % 100, "MONTH": utc.month, "DAY": utc.day}
        return day | {
            "HOUR": utc.hour,
            "MINUTES": utc.minute,
            "SECONDS": utc.second,
            "TTS": now_ms % 1000 // 50,
        }

    def national_values(self, view: OnboardView) -> Record:
        given = {name: value for name, value in (view.national_values or {}).items() if name in _VALUE_NAMES}
        return {"NID_PACKET": 178, **codes.DEFAULT_NATIONAL_VALUES, **given}

    def train(self, data: pb.TrainData) -> list[Record]:
        return [
            {
                "NID_PACKET": 175,
                "NC_CDTRAIN": data.nc_cdtrain,
                "NC_TRAIN": data.nc_train,
                "L_TRAIN": data.length_m,
                "V_MAXTRAIN": data.max_speed_kmh // 5,
                "M_LOADINGGAUGE": data.m_loadinggauge,
                "M_AXLELOADCAT": data.m_axleloadcat,
                "M_AIRTIGHT": data.m_airtight,
                "M_TRAINTYPE": 255,
                "tractions": [
                    {"M_VOLTAGE": each.m_voltage}
                    | ({"NID_CTRACTION": each.nid_ctraction} if each.m_voltage else {})
                    for each in self.config.vehicle.tractions
                ],
            },
            {
                "NID_PACKET": 176,
                # The lab's train brakes and cuts traction within one cycle.
                "T_BRAKE_SERVICE": 2,
                "T_BRAKE_EMERGENCY": 2,
                "T_TRACTION_CUT_OFF": 10,
                "M_BRAKE_POSITION": 0,
                "M_BRAKE_PERCENTAGE_STM": min(data.brake_percentage, 250),
            },
        ]

    def addressee(self, packet: Record) -> int | None:
        """The NID_NTC that a packet 44 is meant for."""
        return packet.get("NID_NTC") if packet["NID_XUSER"] == _NATIONAL_SYSTEM else None

    def airgap(self, packet: Record, odometer_mm: int) -> Record:
        """STM-45, which holds the whole of a packet 44."""
        from bitstring import pack  # Few runs need it.

        head = 44, packet["Q_DIR"], 40 + len(packet["bits"]), packet["NID_XUSER"], packet["NID_NTC"]
        data = pack("u8, u2, u13, u9, u8, bin", *head, packet["bits"]).to_bytes()
        return {"NID_PACKET": 45, "D_ESTODO_BG": centimetres(odometer_mm), "M_DATA": list(data)}
