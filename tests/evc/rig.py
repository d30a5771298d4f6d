"""A small bench for the kernel alone: a train with an exact odometer, a track and a passive RBC.

It sees only frames, and steps the kernel only on input or when it is due, as the lab does.
"""

from etcs_evc import Evc, Parts
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from etcs_wire.codes import LEVEL_NAMES, M_LEVEL, MODE_NAMES

NID_C = 426
NOW = 32767
NUMBER = 0x1234FFFFFFFFFFFF
ANTENNA_M = 3
D = pb.Display
#: The records that hold what came from the trackside, however wrong.
_COPIES = (6, 7, 9)
TRAIN = pb.TrainData(length_m=100, max_speed_kmh=160, brake_percentage=120, nc_train=4, n_axle=16)


def packet(number, q_dir=2, **fields):
    return {"NID_PACKET": number, "Q_DIR": q_dir, **fields}


def located(number, **fields):
    return packet(number, Q_SCALE=1, **fields)


def level_entry(level):
    name, _, ntc = level.partition(" ")
    return {"M_LEVELTR": M_LEVEL[name]} | ({"NID_NTC": int(ntc)} if ntc else {})


def level_order(level, distance=NOW, window=0):
    return located(41, D_LEVELTR=distance, levels=[level_entry(level) | {"L_ACKLEVELTR": window}])


def description(length=5000, speed=120):
    step = {"Q_FRONT": 1, "categories": []}
    speeds = [step | {"D_STATIC": 0, "V_STATIC": speed // 5}, step | {"D_STATIC": length, "V_STATIC": 127}]
    gradients = [{"D_GRADIENT": 0, "Q_GDIR": 1, "G_A": 0}, {"D_GRADIENT": length, "Q_GDIR": 1, "G_A": 255}]
    return [located(27, speeds=speeds), located(21, gradients=gradients)]


def ma(length=2000, number=12, **fields):
    flags = dict.fromkeys(("Q_SECTIONTIMER", "Q_ENDTIMER", "Q_DANGERPOINT", "Q_OVERLAP"), 0)
    base = {"V_LOA": 0, "T_LOA": 1023, "sections": [], "L_ENDSECTION": length} | flags
    return located(number, **base | ({"V_MAIN": 32} if number == 12 else {}) | fields)


def profile(mode, start, length=500, window=0):
    area = {"D_MAMODE": start, "M_MAMODE": ("OS", "SH", "LS").index(mode), "V_MAMODE": 127}
    return located(80, profiles=[area | {"L_MAMODE": length, "L_ACKMAMODE": window, "Q_MAMODE": 0}])


def linking(*links):
    """Each link is (distance, NID_BG, reaction)."""
    rest = {"Q_NEWCOUNTRY": 0, "Q_LINKORIENTATION": 1, "Q_LOCACC": 2}
    return located(5, links=[rest | {"D_LINK": d, "NID_BG": n, "Q_LINKREACTION": r} for d, n, r in links])


def national(**changes):
    values = {
        "V_NVSHUNT": 6,
        "V_NVSTFF": 8,
        "V_NVONSIGHT": 6,
        "V_NVLIMSUPERV": 20,
        "V_NVUNFIT": 20,
        "V_NVREL": 8,
        "D_NVROLL": 2,
        "V_NVALLOWOVTRP": 0,
        "V_NVSUPOVTRP": 6,
        "D_NVOVTRP": 200,
        "T_NVOVTRP": 60,
        "D_NVPOTRP": 200,
        "M_NVCONTACT": 2,
        "T_NVCONTACT": 255,
        "M_NVDERUN": 1,
        "D_NVSTFF": 32767,
        "Q_NVLOCACC": 12,
        "M_NVEBCL": 9,
        "Q_NVSBTSMPERM": 1,
        **dict.fromkeys(("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3"), 14),
        **dict.fromkeys(("Q_NVEMRRLS", "Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM"), 0),
        **dict.fromkeys(("Q_NVDRIVER_ADHES", "M_NVAVADH", "Q_NVKINT"), 0),
    }
    return located(3, D_VALIDNV=NOW, countries=[{"NID_C": NID_C}], **values | changes)


def text(**fields):
    """Shown at once and for good, unless the fields say otherwise."""
    events = {"D_TEXTDISPLAY": 32767, "L_TEXTDISPLAY": 32767, "T_TEXTDISPLAY": 1023}
    for suffix in ("", "_2"):
        events |= {f"M_MODETEXTDISPLAY{suffix}": 15, f"M_LEVELTEXTDISPLAY{suffix}": 5}
    plain = {"Q_TEXTCLASS": 0, "Q_TEXTDISPLAY": 0, "Q_TEXTCONFIRM": 0, "X_TEXT": list(b"Ems")}
    return located(72, **events | plain | fields)


def session_order(establish=1):
    return packet(42, Q_RBC=establish, NID_C=NID_C, NID_RBC=1, NID_RADIO=NUMBER, Q_SLEEPSESSION=0)


def telegram(nid_bg, *packets, **header):
    fields = {"Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 0, "N_PIG": 0, "N_TOTAL": 0, "M_DUP": 0}
    fields |= {"M_MCOUNT": 255, "NID_C": NID_C, "NID_BG": nid_bg, "Q_LINK": 1}
    return encode("balise", fields | header | {"packets": list(packets)})


class Rig:
    def __init__(self, parts=None, eager=False, **config):
        self.evc = Evc(
            pb.EvcConfig(nid_engine=7, antenna_offset_mm=1000 * ANTENNA_M, **config), parts or Parts()
        )
        self.eager = eager
        self.now = self.antenna_mm = self.speed = self.stamp = self.groups = 0
        self.due = None
        self.train = pb.TrainInputs()
        self.display, self.commands, self.speeds = pb.Display(), pb.TrainCommands(), pb.Speedometer()
        self.log, self.records, self.sent, self.radio_events, self.track = [], [], [], [], []
        self.lrbg = 0xFFFFFF
        self.rbc_version = 2
        self.step(pb.Frame(odometry={}), pb.Frame(train_inputs={}), pb.Frame(power={"on": True}))

    # Time and movement

    def step(self, *frames):
        self.now += 100
        if not (frames or self.eager or (self.due is not None and self.due <= self.now)):
            return
        outcome = self.evc.step(self.now, frames)
        self.due = outcome.due_ms
        assert self.due is None or self.due > self.now
        for frame in outcome.outputs:
            self.log.append((self.now, frame))
            self.take(frame)

    def take(self, frame):
        match frame.WhichOneof("payload"):
            case "display":
                self.display = frame.display
            case "train_commands":
                self.commands = frame.train_commands
            case "speedometer":
                self.speeds = frame.speedometer
            case "jru":
                self.records.append(
                    decode("jru", frame.jru.data, strict=frame.jru.data[0] not in _COPIES) | {"t": self.now}
                )
            case "radio" if frame.radio.data:
                message = decode("radio", frame.radio.data, system_version=self.rbc_version, strict=True)
                self.sent.append(message | {"t": self.now})
                for report in self.sent[-1]["packets"][:1]:
                    self.lrbg = report.get("NID_LRBG", self.lrbg)
            case "radio":
                self.radio_events.append(frame.radio.event)

    def wait(self, seconds):
        for _ in range(round(10 * seconds)):
            self.move() if self.speed else self.step()

    def move(self):
        before = self.antenna_mm
        self.antenna_mm += self.speed // 10
        frames = [pb.Frame(odometry={"distance_mm": self.antenna_mm, "speed_mm_s": self.speed})]
        for at, data in sorted(self.track, key=lambda balise: abs(balise[0] - before)):
            if before < at <= self.antenna_mm or self.antenna_mm <= at < before:
                t_ms = self.now + max(1, 100 * (at - before) // (self.antenna_mm - before))
                frames.append(pb.Frame(t_ms=t_ms, balise={"data": data}))
        self.step(*frames)

    def run(self, metres, kmh=18):
        """Go on until the antenna has covered that distance, whatever the brakes do."""
        self.run_to(self.antenna_mm / 1000 + metres, kmh)

    def run_to(self, metres, kmh=18):
        sense = 1 if 1000 * metres > self.antenna_mm else -1
        self.speed = sense * round(kmh * 10_000 / 36)
        while sense * (1000 * metres - self.antenna_mm) > 0:
            self.move()

    def stop(self):
        self.speed = 0
        self.move()

    # Track and RBC

    def lay(self, at_m, *telegrams):
        self.track += [(round(1000 * at_m) + 3000 * n, data) for n, data in enumerate(telegrams)]

    def lay_group(self, at_m, nid_bg, *packets):
        self.lay(at_m, telegram(nid_bg, *packets, N_TOTAL=1), telegram(nid_bg, N_TOTAL=1, N_PIG=1))

    def group(self, *packets, nid_bg=None):
        """Pass a new two-balise group, and give the antenna's position at its first balise."""
        self.groups += 1
        at = self.antenna_mm / 1000 + 1
        self.lay_group(at, nid_bg or self.groups, *packets)
        self.run(4)
        return at

    def link(self, event, **fields):
        self.step(pb.Frame(radio=pb.Radio(event=event, nid_c=NID_C, nid_rbc=1, **fields)))

    def rbc(self, number, *packets, high_priority=False, **fields):
        self.stamp = self.now // 10
        header = {"NID_MESSAGE": number, "T_TRAIN": self.stamp, "M_ACK": 0, "NID_LRBG": self.lrbg}
        data = encode("radio", header | fields | {"packets": list(packets)}, system_version=self.rbc_version)
        self.link(pb.Radio.EVENT_DATA, data=data, high_priority=high_priority)

    def open_session(self):
        assert self.radio_events[-1] == pb.Radio.EVENT_CONNECT
        self.link(pb.Radio.EVENT_CONNECTED)
        self.rbc(32, M_VERSION=16 * self.rbc_version)

    def acknowledge_train_data(self):
        self.rbc(8, T_TRAIN_2=self.messages(129)[-1]["T_TRAIN"])

    def messages(self, number):
        return [message for message in self.sent if message["NID_MESSAGE"] == number]

    # Driver

    def inputs(self, **changes):
        self.train = pb.TrainInputs(**{f.name: v for f, v in self.train.ListFields()} | changes)
        self.step(pb.Frame(train_inputs=self.train))

    def enter(self, **action):
        self.step(pb.Frame(driver=action))

    def press(self, button):
        assert pb.Button.Value(f"BUTTON_{button}") in self.display.enabled, self.display
        self.enter(press=f"BUTTON_{button}")

    def acknowledge(self, symbol):
        assert self.display.awaiting_ack == symbol, self.display
        self.enter(acknowledge=symbol)

    def prepare(self, level):
        """Start of mission up to, but not including, Start."""
        name, _, ntc = level.partition(" ")
        self.inputs(cab=pb.CAB_A, direction=pb.DIRECTION_FORWARD)
        self.enter(driver_id="1234")
        if self.display.window == D.WINDOW_LEVEL:
            self.enter(level={"level": f"LEVEL_{name}", "nid_ntc": int(ntc) if ntc else None})
        if self.display.window == D.WINDOW_RBC_CONTACT:
            self.enter(rbc_contact={"nid_c": NID_C, "nid_rbc": 1, "nid_radio": NUMBER})
        if name in ("L2", "L3"):
            self.open_session()
            if self.messages(157)[-1]["Q_STATUS"] != 1:
                self.rbc(41)
        self.press("TRAIN_DATA")
        self.enter(train_data=TRAIN)
        self.enter(running_number=4711)
        if name in ("L2", "L3"):
            self.acknowledge_train_data()
        if self.display.awaiting_ack == "text":  # An installed STM has not shown up.
            self.acknowledge("text")
        return self

    def start(self, level):
        """Into UN, SN or SR."""
        self.prepare(level).press("START")
        if level in ("L2", "L3"):
            self.rbc(2, Q_SCALE=1, D_SR=32767)
        self.acknowledge({"L0": "MO17", "LN": "MO20"}.get(level[:2], "MO10"))
        return self

    def supervise(self, level, *packets, length=2000):
        """Into FS, with the authority counted from a group at 1 m."""
        self.start(level)
        if level == "L1":
            self.group(ma(length), *description(), *packets)
        else:
            self.group()
            self.rbc(3, ma(length, 15), *description(), *packets)
        return self

    # What can be seen

    @property
    def mode(self):
        return MODE_NAMES[self.records[-1]["M_MODE"]]

    @property
    def level(self):
        return LEVEL_NAMES[self.records[-1]["M_LEVEL"]]

    @property
    def brakes(self):
        names = {"service": self.commands.service_brake, "emergency": self.commands.emergency_brake}
        return {name for name, applied in names.items() if applied}

    @property
    def notices(self):
        return {pb.StatusMessage.Reason.Name(m.reason).removeprefix("REASON_") for m in self.display.messages}

    def recorded(self, number, name):
        return [record[name] for record in self.records if record["NID_MESSAGE"] == number]
