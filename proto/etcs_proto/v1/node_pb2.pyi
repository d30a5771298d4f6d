from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Kind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    KIND_UNSPECIFIED: _ClassVar[Kind]
    KIND_EVC: _ClassVar[Kind]
    KIND_RBC: _ClassVar[Kind]
    KIND_STM: _ClassVar[Kind]
    KIND_BALISE: _ClassVar[Kind]
    KIND_ODOMETRY: _ClassVar[Kind]

class Interface(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    INTERFACE_UNSPECIFIED: _ClassVar[Interface]
    INTERFACE_BTM: _ClassVar[Interface]
    INTERFACE_LTM: _ClassVar[Interface]
    INTERFACE_RTM: _ClassVar[Interface]
    INTERFACE_PROF: _ClassVar[Interface]
    INTERFACE_JRU: _ClassVar[Interface]
    INTERFACE_DMI: _ClassVar[Interface]
    INTERFACE_TIU: _ClassVar[Interface]
    INTERFACE_ODO: _ClassVar[Interface]

class Level(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    LEVEL_UNSPECIFIED: _ClassVar[Level]
    LEVEL_L0: _ClassVar[Level]
    LEVEL_LNTC: _ClassVar[Level]
    LEVEL_L1: _ClassVar[Level]
    LEVEL_L2: _ClassVar[Level]
    LEVEL_L3: _ClassVar[Level]

class Button(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    BUTTON_UNSPECIFIED: _ClassVar[Button]
    BUTTON_START: _ClassVar[Button]
    BUTTON_SHUNTING: _ClassVar[Button]
    BUTTON_EXIT_SHUNTING: _ClassVar[Button]
    BUTTON_CONTINUE_SHUNTING: _ClassVar[Button]
    BUTTON_NON_LEADING: _ClassVar[Button]
    BUTTON_OVERRIDE: _ClassVar[Button]
    BUTTON_TRAIN_DATA: _ClassVar[Button]
    BUTTON_LEVEL: _ClassVar[Button]
    BUTTON_DRIVER_ID: _ClassVar[Button]
    BUTTON_RUNNING_NUMBER: _ClassVar[Button]
    BUTTON_RBC_CONTACT: _ClassVar[Button]
    BUTTON_ADHESION: _ClassVar[Button]
    BUTTON_CLOSE: _ClassVar[Button]
    BUTTON_TRAIN_INTEGRITY: _ClassVar[Button]
    BUTTON_ISOLATE: _ClassVar[Button]
    BUTTON_MAIN: _ClassVar[Button]
    BUTTON_OVERRIDE_MENU: _ClassVar[Button]
    BUTTON_SPECIAL: _ClassVar[Button]
    BUTTON_SETTINGS: _ClassVar[Button]
    BUTTON_RADIO_DATA: _ClassVar[Button]
    BUTTON_LAST_RBC: _ClassVar[Button]
    BUTTON_SHORT_NUMBER: _ClassVar[Button]
    BUTTON_RADIO_NETWORK: _ClassVar[Button]
    BUTTON_SR_DATA: _ClassVar[Button]
    BUTTON_SET_VBC: _ClassVar[Button]
    BUTTON_REMOVE_VBC: _ClassVar[Button]
    BUTTON_TRACK_AHEAD_FREE: _ClassVar[Button]
    BUTTON_END_NTC_DATA: _ClassVar[Button]
    BUTTON_SPEED_INFO: _ClassVar[Button]
    BUTTON_GEOGRAPHICAL_POSITION: _ClassVar[Button]
    BUTTON_TUNNEL_STOPPING_AREA: _ClassVar[Button]
    BUTTON_DATA_VIEW: _ClassVar[Button]
    BUTTON_LANGUAGE: _ClassVar[Button]

class Cab(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CAB_NONE: _ClassVar[Cab]
    CAB_A: _ClassVar[Cab]
    CAB_B: _ClassVar[Cab]

class Direction(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    DIRECTION_NEUTRAL: _ClassVar[Direction]
    DIRECTION_FORWARD: _ClassVar[Direction]
    DIRECTION_BACKWARD: _ClassVar[Direction]
KIND_UNSPECIFIED: Kind
KIND_EVC: Kind
KIND_RBC: Kind
KIND_STM: Kind
KIND_BALISE: Kind
KIND_ODOMETRY: Kind
INTERFACE_UNSPECIFIED: Interface
INTERFACE_BTM: Interface
INTERFACE_LTM: Interface
INTERFACE_RTM: Interface
INTERFACE_PROF: Interface
INTERFACE_JRU: Interface
INTERFACE_DMI: Interface
INTERFACE_TIU: Interface
INTERFACE_ODO: Interface
LEVEL_UNSPECIFIED: Level
LEVEL_L0: Level
LEVEL_LNTC: Level
LEVEL_L1: Level
LEVEL_L2: Level
LEVEL_L3: Level
BUTTON_UNSPECIFIED: Button
BUTTON_START: Button
BUTTON_SHUNTING: Button
BUTTON_EXIT_SHUNTING: Button
BUTTON_CONTINUE_SHUNTING: Button
BUTTON_NON_LEADING: Button
BUTTON_OVERRIDE: Button
BUTTON_TRAIN_DATA: Button
BUTTON_LEVEL: Button
BUTTON_DRIVER_ID: Button
BUTTON_RUNNING_NUMBER: Button
BUTTON_RBC_CONTACT: Button
BUTTON_ADHESION: Button
BUTTON_CLOSE: Button
BUTTON_TRAIN_INTEGRITY: Button
BUTTON_ISOLATE: Button
BUTTON_MAIN: Button
BUTTON_OVERRIDE_MENU: Button
BUTTON_SPECIAL: Button
BUTTON_SETTINGS: Button
BUTTON_RADIO_DATA: Button
BUTTON_LAST_RBC: Button
BUTTON_SHORT_NUMBER: Button
BUTTON_RADIO_NETWORK: Button
BUTTON_SR_DATA: Button
BUTTON_SET_VBC: Button
BUTTON_REMOVE_VBC: Button
BUTTON_TRACK_AHEAD_FREE: Button
BUTTON_END_NTC_DATA: Button
BUTTON_SPEED_INFO: Button
BUTTON_GEOGRAPHICAL_POSITION: Button
BUTTON_TUNNEL_STOPPING_AREA: Button
BUTTON_DATA_VIEW: Button
BUTTON_LANGUAGE: Button
CAB_NONE: Cab
CAB_A: Cab
CAB_B: Cab
DIRECTION_NEUTRAL: Direction
DIRECTION_FORWARD: Direction
DIRECTION_BACKWARD: Direction

class HelloRequest(_message.Message):
    __slots__ = ("protocol_version",)
    PROTOCOL_VERSION_FIELD_NUMBER: _ClassVar[int]
    protocol_version: int
    def __init__(self, protocol_version: _Optional[int] = ...) -> None: ...

class HelloReply(_message.Message):
    __slots__ = ("protocol_version", "kind", "name", "version", "max_runs", "interfaces", "takes_orders")
    PROTOCOL_VERSION_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    MAX_RUNS_FIELD_NUMBER: _ClassVar[int]
    INTERFACES_FIELD_NUMBER: _ClassVar[int]
    TAKES_ORDERS_FIELD_NUMBER: _ClassVar[int]
    protocol_version: int
    kind: Kind
    name: str
    version: str
    max_runs: int
    interfaces: _containers.RepeatedScalarFieldContainer[Interface]
    takes_orders: bool
    def __init__(self, protocol_version: _Optional[int] = ..., kind: _Optional[_Union[Kind, str]] = ..., name: _Optional[str] = ..., version: _Optional[str] = ..., max_runs: _Optional[int] = ..., interfaces: _Optional[_Iterable[_Union[Interface, str]]] = ..., takes_orders: _Optional[bool] = ...) -> None: ...

class Batch(_message.Message):
    __slots__ = ("steps", "timeout_ms")
    STEPS_FIELD_NUMBER: _ClassVar[int]
    TIMEOUT_MS_FIELD_NUMBER: _ClassVar[int]
    steps: _containers.RepeatedCompositeFieldContainer[Step]
    timeout_ms: int
    def __init__(self, steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ..., timeout_ms: _Optional[int] = ...) -> None: ...

class BatchReply(_message.Message):
    __slots__ = ("replies",)
    REPLIES_FIELD_NUMBER: _ClassVar[int]
    replies: _containers.RepeatedCompositeFieldContainer[StepReply]
    def __init__(self, replies: _Optional[_Iterable[_Union[StepReply, _Mapping]]] = ...) -> None: ...

class Step(_message.Message):
    __slots__ = ("run", "open", "now_ms", "inputs", "close")
    RUN_FIELD_NUMBER: _ClassVar[int]
    OPEN_FIELD_NUMBER: _ClassVar[int]
    NOW_MS_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    CLOSE_FIELD_NUMBER: _ClassVar[int]
    run: int
    open: Config
    now_ms: int
    inputs: _containers.RepeatedCompositeFieldContainer[Frame]
    close: bool
    def __init__(self, run: _Optional[int] = ..., open: _Optional[_Union[Config, _Mapping]] = ..., now_ms: _Optional[int] = ..., inputs: _Optional[_Iterable[_Union[Frame, _Mapping]]] = ..., close: _Optional[bool] = ...) -> None: ...

class StepReply(_message.Message):
    __slots__ = ("run", "outputs", "due_ms", "quiet", "error", "log")
    RUN_FIELD_NUMBER: _ClassVar[int]
    OUTPUTS_FIELD_NUMBER: _ClassVar[int]
    DUE_MS_FIELD_NUMBER: _ClassVar[int]
    QUIET_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    LOG_FIELD_NUMBER: _ClassVar[int]
    run: int
    outputs: _containers.RepeatedCompositeFieldContainer[Frame]
    due_ms: int
    quiet: Stretch
    error: str
    log: bytes
    def __init__(self, run: _Optional[int] = ..., outputs: _Optional[_Iterable[_Union[Frame, _Mapping]]] = ..., due_ms: _Optional[int] = ..., quiet: _Optional[_Union[Stretch, _Mapping]] = ..., error: _Optional[str] = ..., log: _Optional[bytes] = ...) -> None: ...

class Stretch(_message.Message):
    __slots__ = ("from_mm", "to_mm")
    FROM_MM_FIELD_NUMBER: _ClassVar[int]
    TO_MM_FIELD_NUMBER: _ClassVar[int]
    from_mm: int
    to_mm: int
    def __init__(self, from_mm: _Optional[int] = ..., to_mm: _Optional[int] = ...) -> None: ...

class Config(_message.Message):
    __slots__ = ("evc", "rbc", "stm", "balise", "odometry")
    EVC_FIELD_NUMBER: _ClassVar[int]
    RBC_FIELD_NUMBER: _ClassVar[int]
    STM_FIELD_NUMBER: _ClassVar[int]
    BALISE_FIELD_NUMBER: _ClassVar[int]
    ODOMETRY_FIELD_NUMBER: _ClassVar[int]
    evc: EvcConfig
    rbc: RbcConfig
    stm: StmConfig
    balise: BaliseConfig
    odometry: OdometryConfig
    def __init__(self, evc: _Optional[_Union[EvcConfig, _Mapping]] = ..., rbc: _Optional[_Union[RbcConfig, _Mapping]] = ..., stm: _Optional[_Union[StmConfig, _Mapping]] = ..., balise: _Optional[_Union[BaliseConfig, _Mapping]] = ..., odometry: _Optional[_Union[OdometryConfig, _Mapping]] = ...) -> None: ...

class EvcConfig(_message.Message):
    __slots__ = ("nid_engine", "installed_stms", "antenna_offset_mm", "utc_at_start_s", "no_service_brake", "vehicle", "antenna_offset_b_mm", "national_systems", "radio_sessions", "no_radio_infill", "look_up", "interface_k", "ker_stms", "ntc_dialogues")
    class InterfaceK(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        INTERFACE_K_NONE: _ClassVar[EvcConfig.InterfaceK]
        INTERFACE_K_GUARANTEED: _ClassVar[EvcConfig.InterfaceK]
        INTERFACE_K_CHECKED: _ClassVar[EvcConfig.InterfaceK]
    INTERFACE_K_NONE: EvcConfig.InterfaceK
    INTERFACE_K_GUARANTEED: EvcConfig.InterfaceK
    INTERFACE_K_CHECKED: EvcConfig.InterfaceK
    NID_ENGINE_FIELD_NUMBER: _ClassVar[int]
    INSTALLED_STMS_FIELD_NUMBER: _ClassVar[int]
    ANTENNA_OFFSET_MM_FIELD_NUMBER: _ClassVar[int]
    UTC_AT_START_S_FIELD_NUMBER: _ClassVar[int]
    NO_SERVICE_BRAKE_FIELD_NUMBER: _ClassVar[int]
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    ANTENNA_OFFSET_B_MM_FIELD_NUMBER: _ClassVar[int]
    NATIONAL_SYSTEMS_FIELD_NUMBER: _ClassVar[int]
    RADIO_SESSIONS_FIELD_NUMBER: _ClassVar[int]
    NO_RADIO_INFILL_FIELD_NUMBER: _ClassVar[int]
    LOOK_UP_FIELD_NUMBER: _ClassVar[int]
    INTERFACE_K_FIELD_NUMBER: _ClassVar[int]
    KER_STMS_FIELD_NUMBER: _ClassVar[int]
    NTC_DIALOGUES_FIELD_NUMBER: _ClassVar[int]
    nid_engine: int
    installed_stms: _containers.RepeatedScalarFieldContainer[int]
    antenna_offset_mm: int
    utc_at_start_s: int
    no_service_brake: bool
    vehicle: Vehicle
    antenna_offset_b_mm: int
    national_systems: _containers.RepeatedScalarFieldContainer[int]
    radio_sessions: int
    no_radio_infill: bool
    look_up: _containers.RepeatedCompositeFieldContainer[LookUp]
    interface_k: EvcConfig.InterfaceK
    ker_stms: _containers.RepeatedScalarFieldContainer[int]
    ntc_dialogues: _containers.RepeatedCompositeFieldContainer[NtcDialogue]
    def __init__(self, nid_engine: _Optional[int] = ..., installed_stms: _Optional[_Iterable[int]] = ..., antenna_offset_mm: _Optional[int] = ..., utc_at_start_s: _Optional[int] = ..., no_service_brake: _Optional[bool] = ..., vehicle: _Optional[_Union[Vehicle, _Mapping]] = ..., antenna_offset_b_mm: _Optional[int] = ..., national_systems: _Optional[_Iterable[int]] = ..., radio_sessions: _Optional[int] = ..., no_radio_infill: _Optional[bool] = ..., look_up: _Optional[_Iterable[_Union[LookUp, _Mapping]]] = ..., interface_k: _Optional[_Union[EvcConfig.InterfaceK, str]] = ..., ker_stms: _Optional[_Iterable[int]] = ..., ntc_dialogues: _Optional[_Iterable[_Union[NtcDialogue, _Mapping]]] = ...) -> None: ...

class LookUp(_message.Message):
    __slots__ = ("nid_ntc", "nid_stm")
    NID_NTC_FIELD_NUMBER: _ClassVar[int]
    NID_STM_FIELD_NUMBER: _ClassVar[int]
    nid_ntc: int
    nid_stm: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, nid_ntc: _Optional[int] = ..., nid_stm: _Optional[_Iterable[int]] = ...) -> None: ...

class NtcDialogue(_message.Message):
    __slots__ = ("nid_stm", "entry_title", "validation_title", "view_title", "items")
    class Item(_message.Message):
        __slots__ = ("nid_data", "keyboard", "keep_leading_zeros", "minimum", "maximum")
        class Keyboard(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
            __slots__ = ()
            KEYBOARD_ALPHANUMERIC: _ClassVar[NtcDialogue.Item.Keyboard]
            KEYBOARD_NUMERIC: _ClassVar[NtcDialogue.Item.Keyboard]
            KEYBOARD_ENHANCED_NUMERIC: _ClassVar[NtcDialogue.Item.Keyboard]
        KEYBOARD_ALPHANUMERIC: NtcDialogue.Item.Keyboard
        KEYBOARD_NUMERIC: NtcDialogue.Item.Keyboard
        KEYBOARD_ENHANCED_NUMERIC: NtcDialogue.Item.Keyboard
        NID_DATA_FIELD_NUMBER: _ClassVar[int]
        KEYBOARD_FIELD_NUMBER: _ClassVar[int]
        KEEP_LEADING_ZEROS_FIELD_NUMBER: _ClassVar[int]
        MINIMUM_FIELD_NUMBER: _ClassVar[int]
        MAXIMUM_FIELD_NUMBER: _ClassVar[int]
        nid_data: int
        keyboard: NtcDialogue.Item.Keyboard
        keep_leading_zeros: bool
        minimum: float
        maximum: float
        def __init__(self, nid_data: _Optional[int] = ..., keyboard: _Optional[_Union[NtcDialogue.Item.Keyboard, str]] = ..., keep_leading_zeros: _Optional[bool] = ..., minimum: _Optional[float] = ..., maximum: _Optional[float] = ...) -> None: ...
    NID_STM_FIELD_NUMBER: _ClassVar[int]
    ENTRY_TITLE_FIELD_NUMBER: _ClassVar[int]
    VALIDATION_TITLE_FIELD_NUMBER: _ClassVar[int]
    VIEW_TITLE_FIELD_NUMBER: _ClassVar[int]
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    nid_stm: int
    entry_title: str
    validation_title: str
    view_title: str
    items: _containers.RepeatedCompositeFieldContainer[NtcDialogue.Item]
    def __init__(self, nid_stm: _Optional[int] = ..., entry_title: _Optional[str] = ..., validation_title: _Optional[str] = ..., view_title: _Optional[str] = ..., items: _Optional[_Iterable[_Union[NtcDialogue.Item, _Mapping]]] = ...) -> None: ...

class Vehicle(_message.Message):
    __slots__ = ("gamma", "normal_service", "rotating_mass", "traction_cut_off_time", "tractions", "special", "additional_brake")
    class SpecialBrake(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        SPECIAL_BRAKE_UNSPECIFIED: _ClassVar[Vehicle.SpecialBrake]
        SPECIAL_BRAKE_REGENERATIVE: _ClassVar[Vehicle.SpecialBrake]
        SPECIAL_BRAKE_EDDY_CURRENT: _ClassVar[Vehicle.SpecialBrake]
        SPECIAL_BRAKE_MAGNETIC_SHOE: _ClassVar[Vehicle.SpecialBrake]
        SPECIAL_BRAKE_EP: _ClassVar[Vehicle.SpecialBrake]
    SPECIAL_BRAKE_UNSPECIFIED: Vehicle.SpecialBrake
    SPECIAL_BRAKE_REGENERATIVE: Vehicle.SpecialBrake
    SPECIAL_BRAKE_EDDY_CURRENT: Vehicle.SpecialBrake
    SPECIAL_BRAKE_MAGNETIC_SHOE: Vehicle.SpecialBrake
    SPECIAL_BRAKE_EP: Vehicle.SpecialBrake
    class Step(_message.Message):
        __slots__ = ("from_kmh", "value")
        FROM_KMH_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        from_kmh: float
        value: float
        def __init__(self, from_kmh: _Optional[float] = ..., value: _Optional[float] = ...) -> None: ...
    class BrakeModel(_message.Message):
        __slots__ = ("emergency", "service", "kdry", "kwet", "t_emergency", "t_service", "needs")
        EMERGENCY_FIELD_NUMBER: _ClassVar[int]
        SERVICE_FIELD_NUMBER: _ClassVar[int]
        KDRY_FIELD_NUMBER: _ClassVar[int]
        KWET_FIELD_NUMBER: _ClassVar[int]
        T_EMERGENCY_FIELD_NUMBER: _ClassVar[int]
        T_SERVICE_FIELD_NUMBER: _ClassVar[int]
        NEEDS_FIELD_NUMBER: _ClassVar[int]
        emergency: _containers.RepeatedCompositeFieldContainer[Vehicle.Step]
        service: _containers.RepeatedCompositeFieldContainer[Vehicle.Step]
        kdry: _containers.RepeatedScalarFieldContainer[float]
        kwet: _containers.RepeatedScalarFieldContainer[float]
        t_emergency: float
        t_service: float
        needs: _containers.RepeatedScalarFieldContainer[Vehicle.SpecialBrake]
        def __init__(self, emergency: _Optional[_Iterable[_Union[Vehicle.Step, _Mapping]]] = ..., service: _Optional[_Iterable[_Union[Vehicle.Step, _Mapping]]] = ..., kdry: _Optional[_Iterable[float]] = ..., kwet: _Optional[_Iterable[float]] = ..., t_emergency: _Optional[float] = ..., t_service: _Optional[float] = ..., needs: _Optional[_Iterable[_Union[Vehicle.SpecialBrake, str]]] = ...) -> None: ...
    class Traction(_message.Message):
        __slots__ = ("m_voltage", "nid_ctraction")
        M_VOLTAGE_FIELD_NUMBER: _ClassVar[int]
        NID_CTRACTION_FIELD_NUMBER: _ClassVar[int]
        m_voltage: int
        nid_ctraction: int
        def __init__(self, m_voltage: _Optional[int] = ..., nid_ctraction: _Optional[int] = ...) -> None: ...
    GAMMA_FIELD_NUMBER: _ClassVar[int]
    NORMAL_SERVICE_FIELD_NUMBER: _ClassVar[int]
    ROTATING_MASS_FIELD_NUMBER: _ClassVar[int]
    TRACTION_CUT_OFF_TIME_FIELD_NUMBER: _ClassVar[int]
    TRACTIONS_FIELD_NUMBER: _ClassVar[int]
    SPECIAL_FIELD_NUMBER: _ClassVar[int]
    ADDITIONAL_BRAKE_FIELD_NUMBER: _ClassVar[int]
    gamma: Vehicle.BrakeModel
    normal_service: _containers.RepeatedCompositeFieldContainer[Vehicle.Step]
    rotating_mass: int
    traction_cut_off_time: float
    tractions: _containers.RepeatedCompositeFieldContainer[Vehicle.Traction]
    special: _containers.RepeatedCompositeFieldContainer[Vehicle.BrakeModel]
    additional_brake: bool
    def __init__(self, gamma: _Optional[_Union[Vehicle.BrakeModel, _Mapping]] = ..., normal_service: _Optional[_Iterable[_Union[Vehicle.Step, _Mapping]]] = ..., rotating_mass: _Optional[int] = ..., traction_cut_off_time: _Optional[float] = ..., tractions: _Optional[_Iterable[_Union[Vehicle.Traction, _Mapping]]] = ..., special: _Optional[_Iterable[_Union[Vehicle.BrakeModel, _Mapping]]] = ..., additional_brake: _Optional[bool] = ...) -> None: ...

class RbcConfig(_message.Message):
    __slots__ = ("nid_c", "nid_rbc", "m_version", "keep_alive_ms")
    NID_C_FIELD_NUMBER: _ClassVar[int]
    NID_RBC_FIELD_NUMBER: _ClassVar[int]
    M_VERSION_FIELD_NUMBER: _ClassVar[int]
    KEEP_ALIVE_MS_FIELD_NUMBER: _ClassVar[int]
    nid_c: int
    nid_rbc: int
    m_version: int
    keep_alive_ms: int
    def __init__(self, nid_c: _Optional[int] = ..., nid_rbc: _Optional[int] = ..., m_version: _Optional[int] = ..., keep_alive_ms: _Optional[int] = ...) -> None: ...

class StmConfig(_message.Message):
    __slots__ = ("nid_stm", "needs_data_entry")
    NID_STM_FIELD_NUMBER: _ClassVar[int]
    NEEDS_DATA_ENTRY_FIELD_NUMBER: _ClassVar[int]
    nid_stm: int
    needs_data_entry: bool
    def __init__(self, nid_stm: _Optional[int] = ..., needs_data_entry: _Optional[bool] = ...) -> None: ...

class BaliseConfig(_message.Message):
    __slots__ = ("shaped",)
    SHAPED_FIELD_NUMBER: _ClassVar[int]
    shaped: bool
    def __init__(self, shaped: _Optional[bool] = ...) -> None: ...

class OdometryConfig(_message.Message):
    __slots__ = ("seed", "antenna_offset_mm", "ahead_ms")
    SEED_FIELD_NUMBER: _ClassVar[int]
    ANTENNA_OFFSET_MM_FIELD_NUMBER: _ClassVar[int]
    AHEAD_MS_FIELD_NUMBER: _ClassVar[int]
    seed: int
    antenna_offset_mm: int
    ahead_ms: int
    def __init__(self, seed: _Optional[int] = ..., antenna_offset_mm: _Optional[int] = ..., ahead_ms: _Optional[int] = ...) -> None: ...

class Frame(_message.Message):
    __slots__ = ("t_ms", "power", "balise", "loop", "radio", "prof", "jru", "driver", "display", "speedometer", "train_inputs", "train_commands", "odometry", "motion", "train_order", "track_order", "rbc_order", "stm_order", "coverage", "national")
    T_MS_FIELD_NUMBER: _ClassVar[int]
    POWER_FIELD_NUMBER: _ClassVar[int]
    BALISE_FIELD_NUMBER: _ClassVar[int]
    LOOP_FIELD_NUMBER: _ClassVar[int]
    RADIO_FIELD_NUMBER: _ClassVar[int]
    PROF_FIELD_NUMBER: _ClassVar[int]
    JRU_FIELD_NUMBER: _ClassVar[int]
    DRIVER_FIELD_NUMBER: _ClassVar[int]
    DISPLAY_FIELD_NUMBER: _ClassVar[int]
    SPEEDOMETER_FIELD_NUMBER: _ClassVar[int]
    TRAIN_INPUTS_FIELD_NUMBER: _ClassVar[int]
    TRAIN_COMMANDS_FIELD_NUMBER: _ClassVar[int]
    ODOMETRY_FIELD_NUMBER: _ClassVar[int]
    MOTION_FIELD_NUMBER: _ClassVar[int]
    TRAIN_ORDER_FIELD_NUMBER: _ClassVar[int]
    TRACK_ORDER_FIELD_NUMBER: _ClassVar[int]
    RBC_ORDER_FIELD_NUMBER: _ClassVar[int]
    STM_ORDER_FIELD_NUMBER: _ClassVar[int]
    COVERAGE_FIELD_NUMBER: _ClassVar[int]
    NATIONAL_FIELD_NUMBER: _ClassVar[int]
    t_ms: int
    power: Power
    balise: Telegram
    loop: LoopMessage
    radio: Radio
    prof: Prof
    jru: JruRecord
    driver: DriverInput
    display: Display
    speedometer: Speedometer
    train_inputs: TrainInputs
    train_commands: TrainCommands
    odometry: Odometry
    motion: Motion
    train_order: TrainOrder
    track_order: TrackOrder
    rbc_order: RbcOrder
    stm_order: StmOrder
    coverage: Coverage
    national: NationalRequest
    def __init__(self, t_ms: _Optional[int] = ..., power: _Optional[_Union[Power, _Mapping]] = ..., balise: _Optional[_Union[Telegram, _Mapping]] = ..., loop: _Optional[_Union[LoopMessage, _Mapping]] = ..., radio: _Optional[_Union[Radio, _Mapping]] = ..., prof: _Optional[_Union[Prof, _Mapping]] = ..., jru: _Optional[_Union[JruRecord, _Mapping]] = ..., driver: _Optional[_Union[DriverInput, _Mapping]] = ..., display: _Optional[_Union[Display, _Mapping]] = ..., speedometer: _Optional[_Union[Speedometer, _Mapping]] = ..., train_inputs: _Optional[_Union[TrainInputs, _Mapping]] = ..., train_commands: _Optional[_Union[TrainCommands, _Mapping]] = ..., odometry: _Optional[_Union[Odometry, _Mapping]] = ..., motion: _Optional[_Union[Motion, _Mapping]] = ..., train_order: _Optional[_Union[TrainOrder, _Mapping]] = ..., track_order: _Optional[_Union[TrackOrder, _Mapping]] = ..., rbc_order: _Optional[_Union[RbcOrder, _Mapping]] = ..., stm_order: _Optional[_Union[StmOrder, _Mapping]] = ..., coverage: _Optional[_Union[Coverage, _Mapping]] = ..., national: _Optional[_Union[NationalRequest, _Mapping]] = ...) -> None: ...

class NationalRequest(_message.Message):
    __slots__ = ("name", "speed_kmh", "distance_m")
    class Name(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        NAME_UNSPECIFIED: _ClassVar[NationalRequest.Name]
        NAME_TRIP: _ClassVar[NationalRequest.Name]
        NAME_END_TRIP: _ClassVar[NationalRequest.Name]
        NAME_OVERRIDE: _ClassVar[NationalRequest.Name]
        NAME_TEST: _ClassVar[NationalRequest.Name]
        NAME_SHOW_OBJECTS: _ClassVar[NationalRequest.Name]
        NAME_MAX_SPEED: _ClassVar[NationalRequest.Name]
        NAME_SYSTEM_SPEED: _ClassVar[NationalRequest.Name]
        NAME_FAIL: _ClassVar[NationalRequest.Name]
    NAME_UNSPECIFIED: NationalRequest.Name
    NAME_TRIP: NationalRequest.Name
    NAME_END_TRIP: NationalRequest.Name
    NAME_OVERRIDE: NationalRequest.Name
    NAME_TEST: NationalRequest.Name
    NAME_SHOW_OBJECTS: NationalRequest.Name
    NAME_MAX_SPEED: NationalRequest.Name
    NAME_SYSTEM_SPEED: NationalRequest.Name
    NAME_FAIL: NationalRequest.Name
    NAME_FIELD_NUMBER: _ClassVar[int]
    SPEED_KMH_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    name: NationalRequest.Name
    speed_kmh: int
    distance_m: int
    def __init__(self, name: _Optional[_Union[NationalRequest.Name, str]] = ..., speed_kmh: _Optional[int] = ..., distance_m: _Optional[int] = ...) -> None: ...

class Power(_message.Message):
    __slots__ = ("on", "cold_movement")
    class ColdMovement(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        COLD_MOVEMENT_UNAVAILABLE: _ClassVar[Power.ColdMovement]
        COLD_MOVEMENT_NONE: _ClassVar[Power.ColdMovement]
        COLD_MOVEMENT_DETECTED: _ClassVar[Power.ColdMovement]
    COLD_MOVEMENT_UNAVAILABLE: Power.ColdMovement
    COLD_MOVEMENT_NONE: Power.ColdMovement
    COLD_MOVEMENT_DETECTED: Power.ColdMovement
    ON_FIELD_NUMBER: _ClassVar[int]
    COLD_MOVEMENT_FIELD_NUMBER: _ClassVar[int]
    on: bool
    cold_movement: Power.ColdMovement
    def __init__(self, on: _Optional[bool] = ..., cold_movement: _Optional[_Union[Power.ColdMovement, str]] = ...) -> None: ...

class Telegram(_message.Message):
    __slots__ = ("data", "shaped_bits")
    DATA_FIELD_NUMBER: _ClassVar[int]
    SHAPED_BITS_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    shaped_bits: int
    def __init__(self, data: _Optional[bytes] = ..., shaped_bits: _Optional[int] = ...) -> None: ...

class LoopMessage(_message.Message):
    __slots__ = ("data", "q_sscode")
    DATA_FIELD_NUMBER: _ClassVar[int]
    Q_SSCODE_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    q_sscode: int
    def __init__(self, data: _Optional[bytes] = ..., q_sscode: _Optional[int] = ...) -> None: ...

class Radio(_message.Message):
    __slots__ = ("event", "nid_c", "nid_rbc", "nid_radio", "data", "high_priority")
    class Event(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        EVENT_UNSPECIFIED: _ClassVar[Radio.Event]
        EVENT_CONNECT: _ClassVar[Radio.Event]
        EVENT_CONNECTED: _ClassVar[Radio.Event]
        EVENT_DATA: _ClassVar[Radio.Event]
        EVENT_DISCONNECT: _ClassVar[Radio.Event]
        EVENT_LOST: _ClassVar[Radio.Event]
    EVENT_UNSPECIFIED: Radio.Event
    EVENT_CONNECT: Radio.Event
    EVENT_CONNECTED: Radio.Event
    EVENT_DATA: Radio.Event
    EVENT_DISCONNECT: Radio.Event
    EVENT_LOST: Radio.Event
    EVENT_FIELD_NUMBER: _ClassVar[int]
    NID_C_FIELD_NUMBER: _ClassVar[int]
    NID_RBC_FIELD_NUMBER: _ClassVar[int]
    NID_RADIO_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    HIGH_PRIORITY_FIELD_NUMBER: _ClassVar[int]
    event: Radio.Event
    nid_c: int
    nid_rbc: int
    nid_radio: int
    data: bytes
    high_priority: bool
    def __init__(self, event: _Optional[_Union[Radio.Event, str]] = ..., nid_c: _Optional[int] = ..., nid_rbc: _Optional[int] = ..., nid_radio: _Optional[int] = ..., data: _Optional[bytes] = ..., high_priority: _Optional[bool] = ...) -> None: ...

class Coverage(_message.Message):
    __slots__ = ("networks",)
    NETWORKS_FIELD_NUMBER: _ClassVar[int]
    networks: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, networks: _Optional[_Iterable[int]] = ...) -> None: ...

class Prof(_message.Message):
    __slots__ = ("event", "function", "nid_stm", "data", "final", "station")
    class Event(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        EVENT_UNSPECIFIED: _ClassVar[Prof.Event]
        EVENT_OPEN: _ClassVar[Prof.Event]
        EVENT_DATA: _ClassVar[Prof.Event]
        EVENT_CLOSE: _ClassVar[Prof.Event]
        EVENT_LOST: _ClassVar[Prof.Event]
    EVENT_UNSPECIFIED: Prof.Event
    EVENT_OPEN: Prof.Event
    EVENT_DATA: Prof.Event
    EVENT_CLOSE: Prof.Event
    EVENT_LOST: Prof.Event
    class Function(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        FUNCTION_UNSPECIFIED: _ClassVar[Prof.Function]
        FUNCTION_CONTROL: _ClassVar[Prof.Function]
        FUNCTION_TIU: _ClassVar[Prof.Function]
        FUNCTION_BIU: _ClassVar[Prof.Function]
        FUNCTION_JD: _ClassVar[Prof.Function]
        FUNCTION_ODOMETER: _ClassVar[Prof.Function]
        FUNCTION_DMI: _ClassVar[Prof.Function]
    FUNCTION_UNSPECIFIED: Prof.Function
    FUNCTION_CONTROL: Prof.Function
    FUNCTION_TIU: Prof.Function
    FUNCTION_BIU: Prof.Function
    FUNCTION_JD: Prof.Function
    FUNCTION_ODOMETER: Prof.Function
    FUNCTION_DMI: Prof.Function
    class Station(_message.Message):
        __slots__ = ("address", "function_address", "safety_level")
        ADDRESS_FIELD_NUMBER: _ClassVar[int]
        FUNCTION_ADDRESS_FIELD_NUMBER: _ClassVar[int]
        SAFETY_LEVEL_FIELD_NUMBER: _ClassVar[int]
        address: int
        function_address: int
        safety_level: int
        def __init__(self, address: _Optional[int] = ..., function_address: _Optional[int] = ..., safety_level: _Optional[int] = ...) -> None: ...
    EVENT_FIELD_NUMBER: _ClassVar[int]
    FUNCTION_FIELD_NUMBER: _ClassVar[int]
    NID_STM_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    FINAL_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    event: Prof.Event
    function: Prof.Function
    nid_stm: int
    data: bytes
    final: bool
    station: Prof.Station
    def __init__(self, event: _Optional[_Union[Prof.Event, str]] = ..., function: _Optional[_Union[Prof.Function, str]] = ..., nid_stm: _Optional[int] = ..., data: _Optional[bytes] = ..., final: _Optional[bool] = ..., station: _Optional[_Union[Prof.Station, _Mapping]] = ...) -> None: ...

class JruRecord(_message.Message):
    __slots__ = ("data",)
    DATA_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    def __init__(self, data: _Optional[bytes] = ...) -> None: ...

class LevelChoice(_message.Message):
    __slots__ = ("level", "nid_ntc")
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    NID_NTC_FIELD_NUMBER: _ClassVar[int]
    level: Level
    nid_ntc: int
    def __init__(self, level: _Optional[_Union[Level, str]] = ..., nid_ntc: _Optional[int] = ...) -> None: ...

class DriverInput(_message.Message):
    __slots__ = ("press", "acknowledge", "driver_id", "level", "rbc_contact", "train_data", "running_number", "slippery", "validate", "revalidate", "radio_network", "select_ntc", "ntc_data", "skip_ntc", "sr_data", "set_vbc", "remove_vbc", "stm_button", "language")
    PRESS_FIELD_NUMBER: _ClassVar[int]
    ACKNOWLEDGE_FIELD_NUMBER: _ClassVar[int]
    DRIVER_ID_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    RBC_CONTACT_FIELD_NUMBER: _ClassVar[int]
    TRAIN_DATA_FIELD_NUMBER: _ClassVar[int]
    RUNNING_NUMBER_FIELD_NUMBER: _ClassVar[int]
    SLIPPERY_FIELD_NUMBER: _ClassVar[int]
    VALIDATE_FIELD_NUMBER: _ClassVar[int]
    REVALIDATE_FIELD_NUMBER: _ClassVar[int]
    RADIO_NETWORK_FIELD_NUMBER: _ClassVar[int]
    SELECT_NTC_FIELD_NUMBER: _ClassVar[int]
    NTC_DATA_FIELD_NUMBER: _ClassVar[int]
    SKIP_NTC_FIELD_NUMBER: _ClassVar[int]
    SR_DATA_FIELD_NUMBER: _ClassVar[int]
    SET_VBC_FIELD_NUMBER: _ClassVar[int]
    REMOVE_VBC_FIELD_NUMBER: _ClassVar[int]
    STM_BUTTON_FIELD_NUMBER: _ClassVar[int]
    LANGUAGE_FIELD_NUMBER: _ClassVar[int]
    press: Button
    acknowledge: str
    driver_id: str
    level: LevelChoice
    rbc_contact: RbcContact
    train_data: TrainData
    running_number: int
    slippery: bool
    validate: bool
    revalidate: bool
    radio_network: int
    select_ntc: int
    ntc_data: NtcData
    skip_ntc: int
    sr_data: SrData
    set_vbc: int
    remove_vbc: int
    stm_button: StmButtonEvent
    language: str
    def __init__(self, press: _Optional[_Union[Button, str]] = ..., acknowledge: _Optional[str] = ..., driver_id: _Optional[str] = ..., level: _Optional[_Union[LevelChoice, _Mapping]] = ..., rbc_contact: _Optional[_Union[RbcContact, _Mapping]] = ..., train_data: _Optional[_Union[TrainData, _Mapping]] = ..., running_number: _Optional[int] = ..., slippery: _Optional[bool] = ..., validate: _Optional[bool] = ..., revalidate: _Optional[bool] = ..., radio_network: _Optional[int] = ..., select_ntc: _Optional[int] = ..., ntc_data: _Optional[_Union[NtcData, _Mapping]] = ..., skip_ntc: _Optional[int] = ..., sr_data: _Optional[_Union[SrData, _Mapping]] = ..., set_vbc: _Optional[int] = ..., remove_vbc: _Optional[int] = ..., stm_button: _Optional[_Union[StmButtonEvent, _Mapping]] = ..., language: _Optional[str] = ...) -> None: ...

class StmButtonEvent(_message.Message):
    __slots__ = ("id", "released")
    ID_FIELD_NUMBER: _ClassVar[int]
    RELEASED_FIELD_NUMBER: _ClassVar[int]
    id: int
    released: bool
    def __init__(self, id: _Optional[int] = ..., released: _Optional[bool] = ...) -> None: ...

class SrData(_message.Message):
    __slots__ = ("speed_kmh", "distance_m")
    SPEED_KMH_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    speed_kmh: int
    distance_m: int
    def __init__(self, speed_kmh: _Optional[int] = ..., distance_m: _Optional[int] = ...) -> None: ...

class NtcData(_message.Message):
    __slots__ = ("nid_ntc", "fields", "title")
    class Field(_message.Message):
        __slots__ = ("nid_data", "value", "label", "choices")
        NID_DATA_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        LABEL_FIELD_NUMBER: _ClassVar[int]
        CHOICES_FIELD_NUMBER: _ClassVar[int]
        nid_data: int
        value: str
        label: str
        choices: _containers.RepeatedScalarFieldContainer[str]
        def __init__(self, nid_data: _Optional[int] = ..., value: _Optional[str] = ..., label: _Optional[str] = ..., choices: _Optional[_Iterable[str]] = ...) -> None: ...
    NID_NTC_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    TITLE_FIELD_NUMBER: _ClassVar[int]
    nid_ntc: int
    fields: _containers.RepeatedCompositeFieldContainer[NtcData.Field]
    title: str
    def __init__(self, nid_ntc: _Optional[int] = ..., fields: _Optional[_Iterable[_Union[NtcData.Field, _Mapping]]] = ..., title: _Optional[str] = ...) -> None: ...

class RbcContact(_message.Message):
    __slots__ = ("nid_c", "nid_rbc", "nid_radio")
    NID_C_FIELD_NUMBER: _ClassVar[int]
    NID_RBC_FIELD_NUMBER: _ClassVar[int]
    NID_RADIO_FIELD_NUMBER: _ClassVar[int]
    nid_c: int
    nid_rbc: int
    nid_radio: int
    def __init__(self, nid_c: _Optional[int] = ..., nid_rbc: _Optional[int] = ..., nid_radio: _Optional[int] = ...) -> None: ...

class TrainData(_message.Message):
    __slots__ = ("length_m", "max_speed_kmh", "brake_percentage", "nc_cdtrain", "nc_train", "m_loadinggauge", "m_axleloadcat", "m_airtight", "n_axle")
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    MAX_SPEED_KMH_FIELD_NUMBER: _ClassVar[int]
    BRAKE_PERCENTAGE_FIELD_NUMBER: _ClassVar[int]
    NC_CDTRAIN_FIELD_NUMBER: _ClassVar[int]
    NC_TRAIN_FIELD_NUMBER: _ClassVar[int]
    M_LOADINGGAUGE_FIELD_NUMBER: _ClassVar[int]
    M_AXLELOADCAT_FIELD_NUMBER: _ClassVar[int]
    M_AIRTIGHT_FIELD_NUMBER: _ClassVar[int]
    N_AXLE_FIELD_NUMBER: _ClassVar[int]
    length_m: int
    max_speed_kmh: int
    brake_percentage: int
    nc_cdtrain: int
    nc_train: int
    m_loadinggauge: int
    m_axleloadcat: int
    m_airtight: int
    n_axle: int
    def __init__(self, length_m: _Optional[int] = ..., max_speed_kmh: _Optional[int] = ..., brake_percentage: _Optional[int] = ..., nc_cdtrain: _Optional[int] = ..., nc_train: _Optional[int] = ..., m_loadinggauge: _Optional[int] = ..., m_axleloadcat: _Optional[int] = ..., m_airtight: _Optional[int] = ..., n_axle: _Optional[int] = ...) -> None: ...

class Display(_message.Message):
    __slots__ = ("symbols", "level_ntc", "announced_ntc", "window", "enabled", "offered_levels", "messages", "texts", "awaiting_ack", "offer", "important_texts", "stm_objects")
    class Window(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        WINDOW_NONE: _ClassVar[Display.Window]
        WINDOW_MAIN: _ClassVar[Display.Window]
        WINDOW_DRIVER_ID: _ClassVar[Display.Window]
        WINDOW_LEVEL: _ClassVar[Display.Window]
        WINDOW_RBC_CONTACT: _ClassVar[Display.Window]
        WINDOW_TRAIN_DATA: _ClassVar[Display.Window]
        WINDOW_RUNNING_NUMBER: _ClassVar[Display.Window]
        WINDOW_OVERRIDE_MENU: _ClassVar[Display.Window]
        WINDOW_SPECIAL: _ClassVar[Display.Window]
        WINDOW_SETTINGS: _ClassVar[Display.Window]
        WINDOW_RADIO_DATA: _ClassVar[Display.Window]
        WINDOW_RADIO_NETWORK: _ClassVar[Display.Window]
        WINDOW_VALIDATION: _ClassVar[Display.Window]
        WINDOW_NTC_SELECTION: _ClassVar[Display.Window]
        WINDOW_NTC_DATA: _ClassVar[Display.Window]
        WINDOW_SR_DATA: _ClassVar[Display.Window]
        WINDOW_SET_VBC: _ClassVar[Display.Window]
        WINDOW_REMOVE_VBC: _ClassVar[Display.Window]
        WINDOW_ADHESION: _ClassVar[Display.Window]
        WINDOW_DATA_VIEW: _ClassVar[Display.Window]
        WINDOW_LANGUAGE: _ClassVar[Display.Window]
    WINDOW_NONE: Display.Window
    WINDOW_MAIN: Display.Window
    WINDOW_DRIVER_ID: Display.Window
    WINDOW_LEVEL: Display.Window
    WINDOW_RBC_CONTACT: Display.Window
    WINDOW_TRAIN_DATA: Display.Window
    WINDOW_RUNNING_NUMBER: Display.Window
    WINDOW_OVERRIDE_MENU: Display.Window
    WINDOW_SPECIAL: Display.Window
    WINDOW_SETTINGS: Display.Window
    WINDOW_RADIO_DATA: Display.Window
    WINDOW_RADIO_NETWORK: Display.Window
    WINDOW_VALIDATION: Display.Window
    WINDOW_NTC_SELECTION: Display.Window
    WINDOW_NTC_DATA: Display.Window
    WINDOW_SR_DATA: Display.Window
    WINDOW_SET_VBC: Display.Window
    WINDOW_REMOVE_VBC: Display.Window
    WINDOW_ADHESION: Display.Window
    WINDOW_DATA_VIEW: Display.Window
    WINDOW_LANGUAGE: Display.Window
    class Offer(_message.Message):
        __slots__ = ("stored", "networks", "ntcs", "ntc_data", "views", "languages")
        STORED_FIELD_NUMBER: _ClassVar[int]
        NETWORKS_FIELD_NUMBER: _ClassVar[int]
        NTCS_FIELD_NUMBER: _ClassVar[int]
        NTC_DATA_FIELD_NUMBER: _ClassVar[int]
        VIEWS_FIELD_NUMBER: _ClassVar[int]
        LANGUAGES_FIELD_NUMBER: _ClassVar[int]
        stored: bool
        networks: _containers.RepeatedScalarFieldContainer[int]
        ntcs: _containers.RepeatedScalarFieldContainer[int]
        ntc_data: NtcData
        views: _containers.RepeatedCompositeFieldContainer[NtcData]
        languages: _containers.RepeatedScalarFieldContainer[str]
        def __init__(self, stored: _Optional[bool] = ..., networks: _Optional[_Iterable[int]] = ..., ntcs: _Optional[_Iterable[int]] = ..., ntc_data: _Optional[_Union[NtcData, _Mapping]] = ..., views: _Optional[_Iterable[_Union[NtcData, _Mapping]]] = ..., languages: _Optional[_Iterable[str]] = ...) -> None: ...
    SYMBOLS_FIELD_NUMBER: _ClassVar[int]
    LEVEL_NTC_FIELD_NUMBER: _ClassVar[int]
    ANNOUNCED_NTC_FIELD_NUMBER: _ClassVar[int]
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    OFFERED_LEVELS_FIELD_NUMBER: _ClassVar[int]
    MESSAGES_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    AWAITING_ACK_FIELD_NUMBER: _ClassVar[int]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    IMPORTANT_TEXTS_FIELD_NUMBER: _ClassVar[int]
    STM_OBJECTS_FIELD_NUMBER: _ClassVar[int]
    symbols: _containers.RepeatedScalarFieldContainer[str]
    level_ntc: int
    announced_ntc: int
    window: Display.Window
    enabled: _containers.RepeatedScalarFieldContainer[Button]
    offered_levels: _containers.RepeatedCompositeFieldContainer[LevelChoice]
    messages: _containers.RepeatedCompositeFieldContainer[StatusMessage]
    texts: _containers.RepeatedScalarFieldContainer[str]
    awaiting_ack: str
    offer: Display.Offer
    important_texts: _containers.RepeatedScalarFieldContainer[str]
    stm_objects: StmObjects
    def __init__(self, symbols: _Optional[_Iterable[str]] = ..., level_ntc: _Optional[int] = ..., announced_ntc: _Optional[int] = ..., window: _Optional[_Union[Display.Window, str]] = ..., enabled: _Optional[_Iterable[_Union[Button, str]]] = ..., offered_levels: _Optional[_Iterable[_Union[LevelChoice, _Mapping]]] = ..., messages: _Optional[_Iterable[_Union[StatusMessage, _Mapping]]] = ..., texts: _Optional[_Iterable[str]] = ..., awaiting_ack: _Optional[str] = ..., offer: _Optional[_Union[Display.Offer, _Mapping]] = ..., important_texts: _Optional[_Iterable[str]] = ..., stm_objects: _Optional[_Union[StmObjects, _Mapping]] = ...) -> None: ...

class StmObjects(_message.Message):
    __slots__ = ("nid_stm", "buttons", "indicators", "texts", "sounds", "supervision")
    class Item(_message.Message):
        __slots__ = ("id", "position", "icon", "attribute", "caption")
        ID_FIELD_NUMBER: _ClassVar[int]
        POSITION_FIELD_NUMBER: _ClassVar[int]
        ICON_FIELD_NUMBER: _ClassVar[int]
        ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
        CAPTION_FIELD_NUMBER: _ClassVar[int]
        id: int
        position: int
        icon: int
        attribute: int
        caption: str
        def __init__(self, id: _Optional[int] = ..., position: _Optional[int] = ..., icon: _Optional[int] = ..., attribute: _Optional[int] = ..., caption: _Optional[str] = ...) -> None: ...
    class Text(_message.Message):
        __slots__ = ("id", "attribute", "text", "to_acknowledge")
        ID_FIELD_NUMBER: _ClassVar[int]
        ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
        TEXT_FIELD_NUMBER: _ClassVar[int]
        TO_ACKNOWLEDGE_FIELD_NUMBER: _ClassVar[int]
        id: int
        attribute: int
        text: str
        to_acknowledge: bool
        def __init__(self, id: _Optional[int] = ..., attribute: _Optional[int] = ..., text: _Optional[str] = ..., to_acknowledge: _Optional[bool] = ...) -> None: ...
    class Sound(_message.Message):
        __slots__ = ("id", "continuous", "segments")
        class Segment(_message.Message):
            __slots__ = ("frequency_hz", "duration_ms")
            FREQUENCY_HZ_FIELD_NUMBER: _ClassVar[int]
            DURATION_MS_FIELD_NUMBER: _ClassVar[int]
            frequency_hz: int
            duration_ms: int
            def __init__(self, frequency_hz: _Optional[int] = ..., duration_ms: _Optional[int] = ...) -> None: ...
        ID_FIELD_NUMBER: _ClassVar[int]
        CONTINUOUS_FIELD_NUMBER: _ClassVar[int]
        SEGMENTS_FIELD_NUMBER: _ClassVar[int]
        id: int
        continuous: bool
        segments: _containers.RepeatedCompositeFieldContainer[StmObjects.Sound.Segment]
        def __init__(self, id: _Optional[int] = ..., continuous: _Optional[bool] = ..., segments: _Optional[_Iterable[_Union[StmObjects.Sound.Segment, _Mapping]]] = ...) -> None: ...
    class Supervision(_message.Message):
        __slots__ = ("permitted_kmh", "target_kmh", "release_kmh", "intervention_kmh", "target_distance_m", "colours", "display_modes")
        PERMITTED_KMH_FIELD_NUMBER: _ClassVar[int]
        TARGET_KMH_FIELD_NUMBER: _ClassVar[int]
        RELEASE_KMH_FIELD_NUMBER: _ClassVar[int]
        INTERVENTION_KMH_FIELD_NUMBER: _ClassVar[int]
        TARGET_DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
        COLOURS_FIELD_NUMBER: _ClassVar[int]
        DISPLAY_MODES_FIELD_NUMBER: _ClassVar[int]
        permitted_kmh: int
        target_kmh: int
        release_kmh: int
        intervention_kmh: int
        target_distance_m: int
        colours: _containers.RepeatedScalarFieldContainer[int]
        display_modes: _containers.RepeatedScalarFieldContainer[int]
        def __init__(self, permitted_kmh: _Optional[int] = ..., target_kmh: _Optional[int] = ..., release_kmh: _Optional[int] = ..., intervention_kmh: _Optional[int] = ..., target_distance_m: _Optional[int] = ..., colours: _Optional[_Iterable[int]] = ..., display_modes: _Optional[_Iterable[int]] = ...) -> None: ...
    NID_STM_FIELD_NUMBER: _ClassVar[int]
    BUTTONS_FIELD_NUMBER: _ClassVar[int]
    INDICATORS_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    SOUNDS_FIELD_NUMBER: _ClassVar[int]
    SUPERVISION_FIELD_NUMBER: _ClassVar[int]
    nid_stm: int
    buttons: _containers.RepeatedCompositeFieldContainer[StmObjects.Item]
    indicators: _containers.RepeatedCompositeFieldContainer[StmObjects.Item]
    texts: _containers.RepeatedCompositeFieldContainer[StmObjects.Text]
    sounds: _containers.RepeatedCompositeFieldContainer[StmObjects.Sound]
    supervision: StmObjects.Supervision
    def __init__(self, nid_stm: _Optional[int] = ..., buttons: _Optional[_Iterable[_Union[StmObjects.Item, _Mapping]]] = ..., indicators: _Optional[_Iterable[_Union[StmObjects.Item, _Mapping]]] = ..., texts: _Optional[_Iterable[_Union[StmObjects.Text, _Mapping]]] = ..., sounds: _Optional[_Iterable[_Union[StmObjects.Sound, _Mapping]]] = ..., supervision: _Optional[_Union[StmObjects.Supervision, _Mapping]] = ...) -> None: ...

class StatusMessage(_message.Message):
    __slots__ = ("reason", "nid_ntc", "text")
    class Reason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        REASON_OTHER: _ClassVar[StatusMessage.Reason]
        REASON_NTC_FAILED: _ClassVar[StatusMessage.Reason]
        REASON_NTC_NOT_AVAILABLE: _ClassVar[StatusMessage.Reason]
        REASON_NTC_BRAKE_DEMAND: _ClassVar[StatusMessage.Reason]
        REASON_NTC_NEEDS_DATA: _ClassVar[StatusMessage.Reason]
        REASON_BALISE_READ_ERROR: _ClassVar[StatusMessage.Reason]
        REASON_COMMUNICATION_ERROR: _ClassVar[StatusMessage.Reason]
        REASON_RUNAWAY_MOVEMENT: _ClassVar[StatusMessage.Reason]
        REASON_EMERGENCY_STOP: _ClassVar[StatusMessage.Reason]
        REASON_UNAUTHORIZED_PASSING: _ClassVar[StatusMessage.Reason]
        REASON_NO_MA_AT_LEVEL_TRANSITION: _ClassVar[StatusMessage.Reason]
        REASON_TRACKSIDE_NOT_COMPATIBLE: _ClassVar[StatusMessage.Reason]
        REASON_TRAIN_REJECTED: _ClassVar[StatusMessage.Reason]
        REASON_SH_REFUSED: _ClassVar[StatusMessage.Reason]
        REASON_SR_STOP_ORDER: _ClassVar[StatusMessage.Reason]
        REASON_SH_STOP_ORDER: _ClassVar[StatusMessage.Reason]
        REASON_SR_DISTANCE_EXCEEDED: _ClassVar[StatusMessage.Reason]
        REASON_PT_DISTANCE_EXCEEDED: _ClassVar[StatusMessage.Reason]
        REASON_NO_TRACK_DESCRIPTION: _ClassVar[StatusMessage.Reason]
        REASON_NETWORK_REGISTRATION_FAILED: _ClassVar[StatusMessage.Reason]
        REASON_UNSUITABLE_AXLE_LOAD: _ClassVar[StatusMessage.Reason]
        REASON_UNSUITABLE_LOADING_GAUGE: _ClassVar[StatusMessage.Reason]
        REASON_UNSUITABLE_TRACTION: _ClassVar[StatusMessage.Reason]
        REASON_ENTERING_FS: _ClassVar[StatusMessage.Reason]
        REASON_ENTERING_OS: _ClassVar[StatusMessage.Reason]
        REASON_TRAIN_DATA_CHANGED: _ClassVar[StatusMessage.Reason]
        REASON_NTC_TEST_PASSED: _ClassVar[StatusMessage.Reason]
        REASON_NTC_TEST_FAILED: _ClassVar[StatusMessage.Reason]
    REASON_OTHER: StatusMessage.Reason
    REASON_NTC_FAILED: StatusMessage.Reason
    REASON_NTC_NOT_AVAILABLE: StatusMessage.Reason
    REASON_NTC_BRAKE_DEMAND: StatusMessage.Reason
    REASON_NTC_NEEDS_DATA: StatusMessage.Reason
    REASON_BALISE_READ_ERROR: StatusMessage.Reason
    REASON_COMMUNICATION_ERROR: StatusMessage.Reason
    REASON_RUNAWAY_MOVEMENT: StatusMessage.Reason
    REASON_EMERGENCY_STOP: StatusMessage.Reason
    REASON_UNAUTHORIZED_PASSING: StatusMessage.Reason
    REASON_NO_MA_AT_LEVEL_TRANSITION: StatusMessage.Reason
    REASON_TRACKSIDE_NOT_COMPATIBLE: StatusMessage.Reason
    REASON_TRAIN_REJECTED: StatusMessage.Reason
    REASON_SH_REFUSED: StatusMessage.Reason
    REASON_SR_STOP_ORDER: StatusMessage.Reason
    REASON_SH_STOP_ORDER: StatusMessage.Reason
    REASON_SR_DISTANCE_EXCEEDED: StatusMessage.Reason
    REASON_PT_DISTANCE_EXCEEDED: StatusMessage.Reason
    REASON_NO_TRACK_DESCRIPTION: StatusMessage.Reason
    REASON_NETWORK_REGISTRATION_FAILED: StatusMessage.Reason
    REASON_UNSUITABLE_AXLE_LOAD: StatusMessage.Reason
    REASON_UNSUITABLE_LOADING_GAUGE: StatusMessage.Reason
    REASON_UNSUITABLE_TRACTION: StatusMessage.Reason
    REASON_ENTERING_FS: StatusMessage.Reason
    REASON_ENTERING_OS: StatusMessage.Reason
    REASON_TRAIN_DATA_CHANGED: StatusMessage.Reason
    REASON_NTC_TEST_PASSED: StatusMessage.Reason
    REASON_NTC_TEST_FAILED: StatusMessage.Reason
    REASON_FIELD_NUMBER: _ClassVar[int]
    NID_NTC_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    reason: StatusMessage.Reason
    nid_ntc: int
    text: str
    def __init__(self, reason: _Optional[_Union[StatusMessage.Reason, str]] = ..., nid_ntc: _Optional[int] = ..., text: _Optional[str] = ...) -> None: ...

class Speedometer(_message.Message):
    __slots__ = ("speed_kmh", "permitted_kmh", "status", "monitoring", "target_kmh", "target_distance_m", "release_kmh", "sbi_kmh", "sound_info", "sound_overspeed", "sound_warning", "lssma_kmh", "geographical_position_m", "tunnel_distance_m")
    class Status(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        STATUS_NORMAL: _ClassVar[Speedometer.Status]
        STATUS_INDICATION: _ClassVar[Speedometer.Status]
        STATUS_OVERSPEED: _ClassVar[Speedometer.Status]
        STATUS_WARNING: _ClassVar[Speedometer.Status]
        STATUS_INTERVENTION: _ClassVar[Speedometer.Status]
    STATUS_NORMAL: Speedometer.Status
    STATUS_INDICATION: Speedometer.Status
    STATUS_OVERSPEED: Speedometer.Status
    STATUS_WARNING: Speedometer.Status
    STATUS_INTERVENTION: Speedometer.Status
    class Monitoring(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        MONITORING_CEILING: _ClassVar[Speedometer.Monitoring]
        MONITORING_PRE_INDICATION: _ClassVar[Speedometer.Monitoring]
        MONITORING_TARGET: _ClassVar[Speedometer.Monitoring]
        MONITORING_RELEASE: _ClassVar[Speedometer.Monitoring]
    MONITORING_CEILING: Speedometer.Monitoring
    MONITORING_PRE_INDICATION: Speedometer.Monitoring
    MONITORING_TARGET: Speedometer.Monitoring
    MONITORING_RELEASE: Speedometer.Monitoring
    SPEED_KMH_FIELD_NUMBER: _ClassVar[int]
    PERMITTED_KMH_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    MONITORING_FIELD_NUMBER: _ClassVar[int]
    TARGET_KMH_FIELD_NUMBER: _ClassVar[int]
    TARGET_DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    RELEASE_KMH_FIELD_NUMBER: _ClassVar[int]
    SBI_KMH_FIELD_NUMBER: _ClassVar[int]
    SOUND_INFO_FIELD_NUMBER: _ClassVar[int]
    SOUND_OVERSPEED_FIELD_NUMBER: _ClassVar[int]
    SOUND_WARNING_FIELD_NUMBER: _ClassVar[int]
    LSSMA_KMH_FIELD_NUMBER: _ClassVar[int]
    GEOGRAPHICAL_POSITION_M_FIELD_NUMBER: _ClassVar[int]
    TUNNEL_DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    speed_kmh: int
    permitted_kmh: int
    status: Speedometer.Status
    monitoring: Speedometer.Monitoring
    target_kmh: int
    target_distance_m: int
    release_kmh: int
    sbi_kmh: int
    sound_info: bool
    sound_overspeed: bool
    sound_warning: bool
    lssma_kmh: int
    geographical_position_m: int
    tunnel_distance_m: int
    def __init__(self, speed_kmh: _Optional[int] = ..., permitted_kmh: _Optional[int] = ..., status: _Optional[_Union[Speedometer.Status, str]] = ..., monitoring: _Optional[_Union[Speedometer.Monitoring, str]] = ..., target_kmh: _Optional[int] = ..., target_distance_m: _Optional[int] = ..., release_kmh: _Optional[int] = ..., sbi_kmh: _Optional[int] = ..., sound_info: _Optional[bool] = ..., sound_overspeed: _Optional[bool] = ..., sound_warning: _Optional[bool] = ..., lssma_kmh: _Optional[int] = ..., geographical_position_m: _Optional[int] = ..., tunnel_distance_m: _Optional[int] = ...) -> None: ...

class TrainInputs(_message.Message):
    __slots__ = ("cab", "direction", "sleeping", "non_leading", "passive_shunting", "traction", "service_brake_failed", "emergency_brake_failed", "isolated_ntc", "metal_mass", "train_data", "regenerative_brake_off", "eddy_current_brake_off", "magnetic_shoe_brake_off", "ep_brake_off", "additional_brake_off")
    CAB_FIELD_NUMBER: _ClassVar[int]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    SLEEPING_FIELD_NUMBER: _ClassVar[int]
    NON_LEADING_FIELD_NUMBER: _ClassVar[int]
    PASSIVE_SHUNTING_FIELD_NUMBER: _ClassVar[int]
    TRACTION_FIELD_NUMBER: _ClassVar[int]
    SERVICE_BRAKE_FAILED_FIELD_NUMBER: _ClassVar[int]
    EMERGENCY_BRAKE_FAILED_FIELD_NUMBER: _ClassVar[int]
    ISOLATED_NTC_FIELD_NUMBER: _ClassVar[int]
    METAL_MASS_FIELD_NUMBER: _ClassVar[int]
    TRAIN_DATA_FIELD_NUMBER: _ClassVar[int]
    REGENERATIVE_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    EDDY_CURRENT_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    MAGNETIC_SHOE_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    EP_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    ADDITIONAL_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    cab: Cab
    direction: Direction
    sleeping: bool
    non_leading: bool
    passive_shunting: bool
    traction: bool
    service_brake_failed: bool
    emergency_brake_failed: bool
    isolated_ntc: _containers.RepeatedScalarFieldContainer[int]
    metal_mass: bool
    train_data: TrainDataInput
    regenerative_brake_off: bool
    eddy_current_brake_off: bool
    magnetic_shoe_brake_off: bool
    ep_brake_off: bool
    additional_brake_off: bool
    def __init__(self, cab: _Optional[_Union[Cab, str]] = ..., direction: _Optional[_Union[Direction, str]] = ..., sleeping: _Optional[bool] = ..., non_leading: _Optional[bool] = ..., passive_shunting: _Optional[bool] = ..., traction: _Optional[bool] = ..., service_brake_failed: _Optional[bool] = ..., emergency_brake_failed: _Optional[bool] = ..., isolated_ntc: _Optional[_Iterable[int]] = ..., metal_mass: _Optional[bool] = ..., train_data: _Optional[_Union[TrainDataInput, _Mapping]] = ..., regenerative_brake_off: _Optional[bool] = ..., eddy_current_brake_off: _Optional[bool] = ..., magnetic_shoe_brake_off: _Optional[bool] = ..., ep_brake_off: _Optional[bool] = ..., additional_brake_off: _Optional[bool] = ...) -> None: ...

class TrainDataInput(_message.Message):
    __slots__ = ("length_m", "max_speed_kmh", "brake_percentage", "nc_cdtrain", "nc_train", "m_loadinggauge", "m_axleloadcat", "m_airtight", "n_axle", "needs_validation")
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    MAX_SPEED_KMH_FIELD_NUMBER: _ClassVar[int]
    BRAKE_PERCENTAGE_FIELD_NUMBER: _ClassVar[int]
    NC_CDTRAIN_FIELD_NUMBER: _ClassVar[int]
    NC_TRAIN_FIELD_NUMBER: _ClassVar[int]
    M_LOADINGGAUGE_FIELD_NUMBER: _ClassVar[int]
    M_AXLELOADCAT_FIELD_NUMBER: _ClassVar[int]
    M_AIRTIGHT_FIELD_NUMBER: _ClassVar[int]
    N_AXLE_FIELD_NUMBER: _ClassVar[int]
    NEEDS_VALIDATION_FIELD_NUMBER: _ClassVar[int]
    length_m: int
    max_speed_kmh: int
    brake_percentage: int
    nc_cdtrain: int
    nc_train: int
    m_loadinggauge: int
    m_axleloadcat: int
    m_airtight: int
    n_axle: int
    needs_validation: bool
    def __init__(self, length_m: _Optional[int] = ..., max_speed_kmh: _Optional[int] = ..., brake_percentage: _Optional[int] = ..., nc_cdtrain: _Optional[int] = ..., nc_train: _Optional[int] = ..., m_loadinggauge: _Optional[int] = ..., m_axleloadcat: _Optional[int] = ..., m_airtight: _Optional[int] = ..., n_axle: _Optional[int] = ..., needs_validation: _Optional[bool] = ...) -> None: ...

class TrainCommands(_message.Message):
    __slots__ = ("service_brake", "emergency_brake", "traction_cut_off", "regenerative_brake", "magnetic_shoe_brake", "eddy_current_service_brake", "eddy_current_emergency_brake", "pantograph", "air_flaps", "main_switch")
    class Brake(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        BRAKE_RELEASED: _ClassVar[TrainCommands.Brake]
        BRAKE_APPLIED: _ClassVar[TrainCommands.Brake]
    BRAKE_RELEASED: TrainCommands.Brake
    BRAKE_APPLIED: TrainCommands.Brake
    class Use(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        USE_ALLOWED: _ClassVar[TrainCommands.Use]
        USE_INHIBITED: _ClassVar[TrainCommands.Use]
    USE_ALLOWED: TrainCommands.Use
    USE_INHIBITED: TrainCommands.Use
    class Pantograph(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        PANTOGRAPH_LIFTED: _ClassVar[TrainCommands.Pantograph]
        PANTOGRAPH_LOWERED: _ClassVar[TrainCommands.Pantograph]
    PANTOGRAPH_LIFTED: TrainCommands.Pantograph
    PANTOGRAPH_LOWERED: TrainCommands.Pantograph
    class Flaps(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        FLAPS_OPEN: _ClassVar[TrainCommands.Flaps]
        FLAPS_CLOSED: _ClassVar[TrainCommands.Flaps]
    FLAPS_OPEN: TrainCommands.Flaps
    FLAPS_CLOSED: TrainCommands.Flaps
    class MainSwitch(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        MAIN_SWITCH_CLOSED: _ClassVar[TrainCommands.MainSwitch]
        MAIN_SWITCH_OPEN: _ClassVar[TrainCommands.MainSwitch]
    MAIN_SWITCH_CLOSED: TrainCommands.MainSwitch
    MAIN_SWITCH_OPEN: TrainCommands.MainSwitch
    SERVICE_BRAKE_FIELD_NUMBER: _ClassVar[int]
    EMERGENCY_BRAKE_FIELD_NUMBER: _ClassVar[int]
    TRACTION_CUT_OFF_FIELD_NUMBER: _ClassVar[int]
    REGENERATIVE_BRAKE_FIELD_NUMBER: _ClassVar[int]
    MAGNETIC_SHOE_BRAKE_FIELD_NUMBER: _ClassVar[int]
    EDDY_CURRENT_SERVICE_BRAKE_FIELD_NUMBER: _ClassVar[int]
    EDDY_CURRENT_EMERGENCY_BRAKE_FIELD_NUMBER: _ClassVar[int]
    PANTOGRAPH_FIELD_NUMBER: _ClassVar[int]
    AIR_FLAPS_FIELD_NUMBER: _ClassVar[int]
    MAIN_SWITCH_FIELD_NUMBER: _ClassVar[int]
    service_brake: TrainCommands.Brake
    emergency_brake: TrainCommands.Brake
    traction_cut_off: bool
    regenerative_brake: TrainCommands.Use
    magnetic_shoe_brake: TrainCommands.Use
    eddy_current_service_brake: TrainCommands.Use
    eddy_current_emergency_brake: TrainCommands.Use
    pantograph: TrainCommands.Pantograph
    air_flaps: TrainCommands.Flaps
    main_switch: TrainCommands.MainSwitch
    def __init__(self, service_brake: _Optional[_Union[TrainCommands.Brake, str]] = ..., emergency_brake: _Optional[_Union[TrainCommands.Brake, str]] = ..., traction_cut_off: _Optional[bool] = ..., regenerative_brake: _Optional[_Union[TrainCommands.Use, str]] = ..., magnetic_shoe_brake: _Optional[_Union[TrainCommands.Use, str]] = ..., eddy_current_service_brake: _Optional[_Union[TrainCommands.Use, str]] = ..., eddy_current_emergency_brake: _Optional[_Union[TrainCommands.Use, str]] = ..., pantograph: _Optional[_Union[TrainCommands.Pantograph, str]] = ..., air_flaps: _Optional[_Union[TrainCommands.Flaps, str]] = ..., main_switch: _Optional[_Union[TrainCommands.MainSwitch, str]] = ...) -> None: ...

class Odometry(_message.Message):
    __slots__ = ("distance_mm", "doubt_minus_mm", "doubt_plus_mm", "speed_mm_s", "speed_doubt_mm_s")
    DISTANCE_MM_FIELD_NUMBER: _ClassVar[int]
    DOUBT_MINUS_MM_FIELD_NUMBER: _ClassVar[int]
    DOUBT_PLUS_MM_FIELD_NUMBER: _ClassVar[int]
    SPEED_MM_S_FIELD_NUMBER: _ClassVar[int]
    SPEED_DOUBT_MM_S_FIELD_NUMBER: _ClassVar[int]
    distance_mm: int
    doubt_minus_mm: int
    doubt_plus_mm: int
    speed_mm_s: int
    speed_doubt_mm_s: int
    def __init__(self, distance_mm: _Optional[int] = ..., doubt_minus_mm: _Optional[int] = ..., doubt_plus_mm: _Optional[int] = ..., speed_mm_s: _Optional[int] = ..., speed_doubt_mm_s: _Optional[int] = ...) -> None: ...

class Motion(_message.Message):
    __slots__ = ("front_mm", "speed_mm_s", "antenna_mm", "antenna_before_mm")
    FRONT_MM_FIELD_NUMBER: _ClassVar[int]
    SPEED_MM_S_FIELD_NUMBER: _ClassVar[int]
    ANTENNA_MM_FIELD_NUMBER: _ClassVar[int]
    ANTENNA_BEFORE_MM_FIELD_NUMBER: _ClassVar[int]
    front_mm: int
    speed_mm_s: int
    antenna_mm: int
    antenna_before_mm: int
    def __init__(self, front_mm: _Optional[int] = ..., speed_mm_s: _Optional[int] = ..., antenna_mm: _Optional[int] = ..., antenna_before_mm: _Optional[int] = ...) -> None: ...

class TrainOrder(_message.Message):
    __slots__ = ("cab", "direction", "sleeping", "non_leading", "passive_shunting", "service_brake_failed", "emergency_brake_failed", "isolated_ntc", "drive", "service_brake_mm_s2", "emergency_brake_mm_s2", "metal_mass", "train_data", "regenerative_brake_off", "eddy_current_brake_off", "magnetic_shoe_brake_off", "ep_brake_off", "additional_brake_off", "traction_off")
    CAB_FIELD_NUMBER: _ClassVar[int]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    SLEEPING_FIELD_NUMBER: _ClassVar[int]
    NON_LEADING_FIELD_NUMBER: _ClassVar[int]
    PASSIVE_SHUNTING_FIELD_NUMBER: _ClassVar[int]
    SERVICE_BRAKE_FAILED_FIELD_NUMBER: _ClassVar[int]
    EMERGENCY_BRAKE_FAILED_FIELD_NUMBER: _ClassVar[int]
    ISOLATED_NTC_FIELD_NUMBER: _ClassVar[int]
    DRIVE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_BRAKE_MM_S2_FIELD_NUMBER: _ClassVar[int]
    EMERGENCY_BRAKE_MM_S2_FIELD_NUMBER: _ClassVar[int]
    METAL_MASS_FIELD_NUMBER: _ClassVar[int]
    TRAIN_DATA_FIELD_NUMBER: _ClassVar[int]
    REGENERATIVE_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    EDDY_CURRENT_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    MAGNETIC_SHOE_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    EP_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    ADDITIONAL_BRAKE_OFF_FIELD_NUMBER: _ClassVar[int]
    TRACTION_OFF_FIELD_NUMBER: _ClassVar[int]
    cab: Cab
    direction: Direction
    sleeping: bool
    non_leading: bool
    passive_shunting: bool
    service_brake_failed: bool
    emergency_brake_failed: bool
    isolated_ntc: Numbers
    drive: Drive
    service_brake_mm_s2: int
    emergency_brake_mm_s2: int
    metal_mass: bool
    train_data: TrainDataInput
    regenerative_brake_off: bool
    eddy_current_brake_off: bool
    magnetic_shoe_brake_off: bool
    ep_brake_off: bool
    additional_brake_off: bool
    traction_off: bool
    def __init__(self, cab: _Optional[_Union[Cab, str]] = ..., direction: _Optional[_Union[Direction, str]] = ..., sleeping: _Optional[bool] = ..., non_leading: _Optional[bool] = ..., passive_shunting: _Optional[bool] = ..., service_brake_failed: _Optional[bool] = ..., emergency_brake_failed: _Optional[bool] = ..., isolated_ntc: _Optional[_Union[Numbers, _Mapping]] = ..., drive: _Optional[_Union[Drive, _Mapping]] = ..., service_brake_mm_s2: _Optional[int] = ..., emergency_brake_mm_s2: _Optional[int] = ..., metal_mass: _Optional[bool] = ..., train_data: _Optional[_Union[TrainDataInput, _Mapping]] = ..., regenerative_brake_off: _Optional[bool] = ..., eddy_current_brake_off: _Optional[bool] = ..., magnetic_shoe_brake_off: _Optional[bool] = ..., ep_brake_off: _Optional[bool] = ..., additional_brake_off: _Optional[bool] = ..., traction_off: _Optional[bool] = ...) -> None: ...

class Numbers(_message.Message):
    __slots__ = ("values",)
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, values: _Optional[_Iterable[int]] = ...) -> None: ...

class Drive(_message.Message):
    __slots__ = ("speed_mm_s", "acceleration_mm_s2", "towed")
    SPEED_MM_S_FIELD_NUMBER: _ClassVar[int]
    ACCELERATION_MM_S2_FIELD_NUMBER: _ClassVar[int]
    TOWED_FIELD_NUMBER: _ClassVar[int]
    speed_mm_s: int
    acceleration_mm_s2: int
    towed: bool
    def __init__(self, speed_mm_s: _Optional[int] = ..., acceleration_mm_s2: _Optional[int] = ..., towed: _Optional[bool] = ...) -> None: ...

class TrackOrder(_message.Message):
    __slots__ = ("balises", "loops", "remove_at_mm")
    class Balise(_message.Message):
        __slots__ = ("position_mm", "data")
        POSITION_MM_FIELD_NUMBER: _ClassVar[int]
        DATA_FIELD_NUMBER: _ClassVar[int]
        position_mm: int
        data: bytes
        def __init__(self, position_mm: _Optional[int] = ..., data: _Optional[bytes] = ...) -> None: ...
    class Loop(_message.Message):
        __slots__ = ("stretch", "message")
        STRETCH_FIELD_NUMBER: _ClassVar[int]
        MESSAGE_FIELD_NUMBER: _ClassVar[int]
        stretch: Stretch
        message: LoopMessage
        def __init__(self, stretch: _Optional[_Union[Stretch, _Mapping]] = ..., message: _Optional[_Union[LoopMessage, _Mapping]] = ...) -> None: ...
    BALISES_FIELD_NUMBER: _ClassVar[int]
    LOOPS_FIELD_NUMBER: _ClassVar[int]
    REMOVE_AT_MM_FIELD_NUMBER: _ClassVar[int]
    balises: _containers.RepeatedCompositeFieldContainer[TrackOrder.Balise]
    loops: _containers.RepeatedCompositeFieldContainer[TrackOrder.Loop]
    remove_at_mm: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, balises: _Optional[_Iterable[_Union[TrackOrder.Balise, _Mapping]]] = ..., loops: _Optional[_Iterable[_Union[TrackOrder.Loop, _Mapping]]] = ..., remove_at_mm: _Optional[_Iterable[int]] = ...) -> None: ...

class Alteration(_message.Message):
    __slots__ = ("number", "values")
    class ValuesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    number: int
    values: _containers.ScalarMap[str, int]
    def __init__(self, number: _Optional[int] = ..., values: _Optional[_Mapping[str, int]] = ...) -> None: ...

class RbcOrder(_message.Message):
    __slots__ = ("send", "withhold", "release", "alter", "disconnect", "grant_authority", "keep_alive_ms", "border", "infill", "nid_c", "nid_rbc")
    class Send(_message.Message):
        __slots__ = ("data", "stamp", "high_priority")
        DATA_FIELD_NUMBER: _ClassVar[int]
        STAMP_FIELD_NUMBER: _ClassVar[int]
        HIGH_PRIORITY_FIELD_NUMBER: _ClassVar[int]
        data: bytes
        stamp: bool
        high_priority: bool
        def __init__(self, data: _Optional[bytes] = ..., stamp: _Optional[bool] = ..., high_priority: _Optional[bool] = ...) -> None: ...
    class Border(_message.Message):
        __slots__ = ("nid_c", "nid_rbc", "beyond_mm")
        class BeyondMmEntry(_message.Message):
            __slots__ = ("key", "value")
            KEY_FIELD_NUMBER: _ClassVar[int]
            VALUE_FIELD_NUMBER: _ClassVar[int]
            key: int
            value: int
            def __init__(self, key: _Optional[int] = ..., value: _Optional[int] = ...) -> None: ...
        NID_C_FIELD_NUMBER: _ClassVar[int]
        NID_RBC_FIELD_NUMBER: _ClassVar[int]
        BEYOND_MM_FIELD_NUMBER: _ClassVar[int]
        nid_c: int
        nid_rbc: int
        beyond_mm: _containers.ScalarMap[int, int]
        def __init__(self, nid_c: _Optional[int] = ..., nid_rbc: _Optional[int] = ..., beyond_mm: _Optional[_Mapping[int, int]] = ...) -> None: ...
    class Infill(_message.Message):
        __slots__ = ("main_signal", "data")
        MAIN_SIGNAL_FIELD_NUMBER: _ClassVar[int]
        DATA_FIELD_NUMBER: _ClassVar[int]
        main_signal: int
        data: bytes
        def __init__(self, main_signal: _Optional[int] = ..., data: _Optional[bytes] = ...) -> None: ...
    SEND_FIELD_NUMBER: _ClassVar[int]
    WITHHOLD_FIELD_NUMBER: _ClassVar[int]
    RELEASE_FIELD_NUMBER: _ClassVar[int]
    ALTER_FIELD_NUMBER: _ClassVar[int]
    DISCONNECT_FIELD_NUMBER: _ClassVar[int]
    GRANT_AUTHORITY_FIELD_NUMBER: _ClassVar[int]
    KEEP_ALIVE_MS_FIELD_NUMBER: _ClassVar[int]
    BORDER_FIELD_NUMBER: _ClassVar[int]
    INFILL_FIELD_NUMBER: _ClassVar[int]
    NID_C_FIELD_NUMBER: _ClassVar[int]
    NID_RBC_FIELD_NUMBER: _ClassVar[int]
    send: RbcOrder.Send
    withhold: Numbers
    release: Numbers
    alter: Alteration
    disconnect: bool
    grant_authority: bool
    keep_alive_ms: int
    border: RbcOrder.Border
    infill: RbcOrder.Infill
    nid_c: int
    nid_rbc: int
    def __init__(self, send: _Optional[_Union[RbcOrder.Send, _Mapping]] = ..., withhold: _Optional[_Union[Numbers, _Mapping]] = ..., release: _Optional[_Union[Numbers, _Mapping]] = ..., alter: _Optional[_Union[Alteration, _Mapping]] = ..., disconnect: _Optional[bool] = ..., grant_authority: _Optional[bool] = ..., keep_alive_ms: _Optional[int] = ..., border: _Optional[_Union[RbcOrder.Border, _Mapping]] = ..., infill: _Optional[_Union[RbcOrder.Infill, _Mapping]] = ..., nid_c: _Optional[int] = ..., nid_rbc: _Optional[int] = ...) -> None: ...

class StmOrder(_message.Message):
    __slots__ = ("send", "hold_in", "withhold", "release", "alter", "fail", "close", "reconnect", "ignore_orders", "national_trip")
    class Send(_message.Message):
        __slots__ = ("function", "data")
        FUNCTION_FIELD_NUMBER: _ClassVar[int]
        DATA_FIELD_NUMBER: _ClassVar[int]
        function: Prof.Function
        data: bytes
        def __init__(self, function: _Optional[_Union[Prof.Function, str]] = ..., data: _Optional[bytes] = ...) -> None: ...
    class Close(_message.Message):
        __slots__ = ("function", "final")
        FUNCTION_FIELD_NUMBER: _ClassVar[int]
        FINAL_FIELD_NUMBER: _ClassVar[int]
        function: Prof.Function
        final: bool
        def __init__(self, function: _Optional[_Union[Prof.Function, str]] = ..., final: _Optional[bool] = ...) -> None: ...
    SEND_FIELD_NUMBER: _ClassVar[int]
    HOLD_IN_FIELD_NUMBER: _ClassVar[int]
    WITHHOLD_FIELD_NUMBER: _ClassVar[int]
    RELEASE_FIELD_NUMBER: _ClassVar[int]
    ALTER_FIELD_NUMBER: _ClassVar[int]
    FAIL_FIELD_NUMBER: _ClassVar[int]
    CLOSE_FIELD_NUMBER: _ClassVar[int]
    RECONNECT_FIELD_NUMBER: _ClassVar[int]
    IGNORE_ORDERS_FIELD_NUMBER: _ClassVar[int]
    NATIONAL_TRIP_FIELD_NUMBER: _ClassVar[int]
    send: StmOrder.Send
    hold_in: int
    withhold: Numbers
    release: Numbers
    alter: Alteration
    fail: bool
    close: StmOrder.Close
    reconnect: bool
    ignore_orders: Numbers
    national_trip: bool
    def __init__(self, send: _Optional[_Union[StmOrder.Send, _Mapping]] = ..., hold_in: _Optional[int] = ..., withhold: _Optional[_Union[Numbers, _Mapping]] = ..., release: _Optional[_Union[Numbers, _Mapping]] = ..., alter: _Optional[_Union[Alteration, _Mapping]] = ..., fail: _Optional[bool] = ..., close: _Optional[_Union[StmOrder.Close, _Mapping]] = ..., reconnect: _Optional[bool] = ..., ignore_orders: _Optional[_Union[Numbers, _Mapping]] = ..., national_trip: _Optional[bool] = ...) -> None: ...
