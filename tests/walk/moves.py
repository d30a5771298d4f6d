"""What happens next in a random walk. Each move looks at the train first, as a driver or an RBC would."""

from collections import Counter
from contextlib import suppress
from random import Random

from etcs_orchestrator.engine.acting import driver, driving, trackside
from etcs_orchestrator.engine.acting.inputs import Inputs
from etcs_orchestrator.engine.acting.recipes import mission
from etcs_orchestrator.engine.problems import Misconduct, Undecided, Unmet
from etcs_orchestrator.scenario import identities
from etcs_orchestrator.scenario.actions import Action
from etcs_orchestrator.text.names import MODES_WITH_AUTHORITY, RADIO_LEVELS
from etcs_proto.v1 import node_pb2 as pb
from tests.walk.line import LEVELS, Line, in_version_1

WEIGHTS = {
    "run_on": 8, "change_speed": 4, "authority": 6, "information": 8, "linking": 2, "level_order": 3,
    "radio_order": 3, "handover": 1, "button": 4, "reverse": 1, "change_desk": 1, "power_cycle": 0.4,
    "switch": 0.7, "stm": 1, "link_fault": 1, "isolate": 0.05,
}  # fmt: skip
_CLEAR_MM = 30_000  # Around a new group, so that it mingles with no other.
_FIRST_LINKED_GROUP = 5000


class Walker:
    def __init__(self, lab, seed, top_kmh):
        self.lab, self.dice = lab, Random(seed)
        self.line = Line(self.dice, top_kmh)
        self.chance = self.line.chance
        self.made = Counter()  # The moves that were seen through.
        self._inputs = Inputs(lab)
        self._laid = [lab.track.last_laid_mm]
        self._linked = _FIRST_LINKED_GROUP

    def walk(self, length_ms):
        end_ms = self.lab.now_ms + length_ms
        yield from self.do(train={"service_brake_mm_s2": 1500, "emergency_brake_mm_s2": 2000})
        if self.line.fast:
            yield from self._attempt("get_up_to_speed")
        while self.lab.now_ms < end_ms and not self.made["isolate"]:
            if self.chance(0.7):
                yield from self._attempt("carry_on")
            yield from self._attempt(*self.dice.choices(list(WEIGHTS), list(WEIGHTS.values())))
            yield from self.pause(0.1, 3)

    def _attempt(self, move):
        """The device may well refuse a move, or halt the train before it is done."""
        try:
            yield from getattr(self, move)()
            self.made[move] += 1
        except Misconduct:
            raise
        except (Unmet, Undecided):
            pass

    def do(self, **action):
        yield from self._inputs.perform([Action.model_validate(action)])

    def pause(self, least_s, most_s):
        yield from self.lab.run_to(self.lab.now_ms + 100 * round(10 * self.dice.uniform(least_s, most_s)))

    # The trackside

    def _by_radio(self):
        return self.lab.seen.state("session") == "established" and trackside.reported_group(self.lab)

    def _clear(self, position_mm):
        near = [old for old in self._laid if old and abs(old[0] - position_mm) < _CLEAR_MM]
        for old in near:
            self._laid.remove(old)
            self.lab.board.post("balise", pb.Frame(track_order=pb.TrackOrder(remove_at_mm=old)))

    def group(self, packets, **more):
        """One packet to a balise, in a group that is laid either way round."""
        lab, motion = self.lab, self.lab.seen.motion
        lab.track.nominal = self.dice.choice((1, -1))
        if any(old and -_CLEAR_MM < old[0] - motion.antenna_mm < _CLEAR_MM for old in self._laid[-1:]):
            yield from self._leave(self._laid[-1])
        self._clear(lab.seen.motion.antenna_mm + lab.seen.motion.speed_mm_s * 3 // 10)
        if self.chance(0.15):
            packets = [{"Q_DIR": self.dice.randrange(3)} | one for one in packets]
        count = max(len(packets), self.dice.choice((1, 2, 2, 2, 2, 3)))
        telegrams = [{"packets": packets[index : index + 1]} for index in range(count)]
        try:
            yield from self.do(balise={"telegrams": telegrams, **more})
        finally:
            self._laid.append(lab.track.last_laid_mm)

    def _leave(self, positions):
        """A group must be over before the next begins (SUBSET-040 4.1.1.2)."""
        lab = self.lab
        yield from driving.roll(lab, driving.way_of_travel(lab))
        yield from driving.move_until(
            lab,
            lambda: min(abs(lab.seen.motion.antenna_mm - one) for one in positions) > 15_000,
            "a clear track",
        )

    def radio(self, **message):
        lab = self.lab
        if lab.plan.start.rbc_version in ("1.0", "1.1") and "packets" in message:
            message["packets"] = in_version_1(message["packets"])
        if lab.seen.connected:
            message["rbc"] = self.dice.choice(lab.seen.connected)[1]
        yield from self.do(radio={"M_ACK": self.line.flag(0.2), **message})

    def send(self, packets):
        if self._by_radio() and self.chance(0.6):
            yield from self.radio(message=24, packets=packets)
        else:
            yield from self.group(packets, Q_LINK=self.line.flag(0.8))

    def authority(self, level=None, with_it=()):
        lab, line = self.lab, self.line
        extra = [*with_it]
        if self.chance(0.3):
            extra.append(line.mode_profile(("OS", "OS", "LS", "SH")))
        if (level or lab.level) not in RADIO_LEVELS:
            yield from self.group([*line.authority(12), *extra])
            return
        if not self._by_radio():
            yield from self.group([{"packet": 42}])
            yield from lab.until(self._by_radio, 5000)
        if nid_lrbg := self._by_radio():
            behind_m = (
                lab.track.facing * (lab.front_mm - lab.track.groups[nid_lrbg].position_mm) // 10_000 * 10
            )
            packets = line.authority(15, max(0, behind_m))
            if lab.mode == "FS" and not extra and self.chance(0.15):
                yield from self.radio(message=9, packets=packets[:1])
            else:
                yield from self.radio(message=3 if behind_m >= 0 else 33, packets=[*packets, *extra])

    def information(self):
        line = self.line
        kind = self.dice.choice((line.restriction, line.text, line.condition, line.national_values, None))
        if kind:
            yield from self.send([kind()])
        elif self._by_radio() and self.chance(0.5):
            yield from self.radio(
                message=24, packets=[self.dice.choice((line.reporting, line.reporting, line.session_order))()]
            )
        else:
            yield from self.group([self.dice.choice((line.signal, line.signal, line.session_order))()])

    def linking(self):
        """Now and then the announced group is missing, or lies the wrong way round."""
        lab, nominal = self.lab, self.chance(0.5)
        self._linked += 1
        yield from self.send([self.line.linking(self._linked, nominal)])
        ahead_mm = lab.track.facing * (lab.track.places["link"].position_mm - lab.seen.motion.antenna_mm)
        if self.chance(0.85) and ahead_mm > _CLEAR_MM + abs(lab.seen.motion.speed_mm_s):
            lab.track.nominal = lab.track.facing * (1 if nominal == self.chance(0.9) else -1)
            self._clear(lab.track.places["link"].position_mm)
            packets = [self.line.restriction() | {"D_TSR": "100 m"}][: self.line.flag()]
            packets = [one for one in packets if one["packet"] == 65]
            yield from self.do(
                balise={"at": "link", "NID_BG": self._linked, "packets": packets, "lay_only": True}
            )
            self._laid.append(lab.track.last_laid_mm)

    def level_order(self):
        order = self.line.level_order(self.lab.stms or "X")
        level = order["levels"][0]["M_LEVELTR"]
        if order["packet"] == 46:
            yield from self.group([order])
        elif level in ("L1", *RADIO_LEVELS) and self.chance(0.8):
            yield from self.authority(level, [order])
        else:
            yield from self.send([order])

    def radio_order(self):
        if self._by_radio():
            yield from self.radio(**self.line.radio_order())

    def handover(self):
        if self.lab.level in RADIO_LEVELS:
            yield from self.send([self.line.handover()])

    def link_fault(self):
        dice = self.dice
        if self.chance(0.3):
            interface = dice.choice(("RTM", "RTM", "PROF"))
            yield from self.do(link={"cut": interface})
            yield from self.pause(1, 30)
            yield from self.do(link={"restore": interface})
        else:
            faults = (
                {"drop": "BTM"},
                {"drop": "RTM", "direction": dice.choice(("in", "out"))},
                {"duplicate": "RTM"},
                {"delay": "RTM", "by": f"{dice.randint(1, 8)} s"},
                {"corrupt": "RTM", "bit": dice.randint(8, 17)},  # In L_MESSAGE, so that it shows.
            )
            yield from self.do(link=dice.choice(faults))

    def stm(self):
        if not self.lab.stms:
            return
        ntc = self.dice.choice(self.lab.stms)
        if self.lab.stm_state(ntc) == "DA" and self.chance(0.6):
            yield from self.do(stm_order={"national_trip": True}, ntc=ntc)
            yield from self.pause(1, 15)
            yield from self.do(stm_order={"national_trip": False}, ntc=ntc)
        elif self.chance(0.4):
            yield from self.do(stm_order={"fail": True}, ntc=ntc)
        else:
            yield from self.do(power={"device": "stm", "ntc": ntc, "on": False})
            yield from self.pause(1, 5)
            yield from self.do(power={"device": "stm", "ntc": ntc, "on": True})

    # The driver and the train

    def _allowed_kmh(self):
        shown = self.lab.seen.state("speed").get("permitted_kmh")
        return shown or (self.line.top_kmh if self.lab.mode in ("UN", "SN", "NL", "SL") else 25)

    def _head_for(self, kmh, way=1):
        speed_mm_s = way * self.lab.track.facing * round(min(kmh, 500) / 0.0036)
        yield from driving.set_speed(self.lab, speed_mm_s, self.dice.choice((500, 1000, 2000)))

    def run_on(self):
        if not self.lab.seen.motion.speed_mm_s and self.lab.mode not in ("SB", "PT", "TR"):
            yield from self._head_for(0.9 * self._allowed_kmh(), -1 if self.lab.mode == "RV" else 1)
        yield from self.pause(2, 15)

    def change_speed(self):
        share = self.dice.choice((0, 0.5, 0.9, 0.9, 1, 1.3))
        backwards = self.lab.mode in ("PT", "RV") or (self.lab.mode == "SH" and self.chance(0.4))
        if backwards or self.chance(0.04):
            yield from driving.stop(self.lab)
            yield from self._head_for(share * 20, -1)
        else:
            yield from self._head_for(share * self._allowed_kmh())

    def get_up_to_speed(self):
        lab, top = self.lab, self.line.top_kmh
        if lab.mode != "NL":
            yield from self.do(enter={"train_data": {"max_speed_kmh": top}})
        yield from self.group([{"packet": 3, "V_NVUNFIT": top // 5, "V_NVLIMSUPERV": top // 5}])
        if lab.mode in MODES_WITH_AUTHORITY:
            far, number = {"Q_SCALE": 2, "length": "90000 m"}, 15 if lab.level in RADIO_LEVELS else 12
            packets = [{"packet": number, "Q_SCALE": 2, "L_ENDSECTION": "80000 m"}, {"packet": 21, **far}]
            packets += [{"packet": 27, "V_STATIC": top // 5, **far}]
            if number == 15:
                yield from self.radio(message=3, packets=packets)
            else:
                yield from self.group([packets[0] | {"V_MAIN": top // 5}, *packets[1:]])
        # The odometer reads up to 1 % high.
        yield from driving.reach_speed(lab, lab.track.facing * round(top / 0.0036), 2500)

    def _entry(self, window):
        dice = self.dice
        top_kmh = self.line.top_kmh
        train = {"length_m": dice.randint(20, 750), "max_speed_kmh": 5 * self.line.speed(60)}
        level = {"level": dice.choice(LEVELS)}
        return {
            "driver_id": f"D{dice.randrange(10_000)}",
            "running_number": dice.randrange(1, 10 ** dice.randint(1, 8)),
            "level": level,
            "train_data": train | {"brake_percentage": dice.randint(60, 200 if top_kmh > 100 else 120)},
            "rbc_contact": {
                "nid_c": identities.NID_C,
                "nid_rbc": identities.NID_RBC,
                "nid_radio": identities.NID_RADIO,
            },
            "sr_data": {"speed_kmh": 5 * dice.randint(2, 16), "distance_m": dice.randint(50, 2000)},
        }.get(window)

    def button(self):
        lab = self.lab
        if self.chance(0.5) and not self.line.fast:
            yield from driving.stop(lab)
            yield from self.pause(0.5, 2)
        if buttons := [one for one in lab.display["enabled"] if one != "isolate"]:
            button = self.dice.choice(buttons)
            if button == "adhesion":
                yield from self.do(enter={"slippery": self.chance(0.5)})
            else:
                yield from self.do(press=button)
                yield from self.pause(0.5, 3)
                yield from self._leave_window()

    def _leave_window(self):
        yield from driver.catch_up(self.lab)
        window, entry = self.lab.display["window"], self._entry(self.lab.display["window"])
        if entry and self.chance(0.8):
            yield from self.do(enter={window: entry})
        elif window != "none" and "close" in self.lab.display["enabled"]:
            yield from self.do(press="close")

    def carry_on(self):
        """Does what the display asks for, and what gets a halted train going again."""
        lab = self.lab
        if lab.mode == "TR" or (driving.braking(lab) and self.chance(0.3)):
            yield from driving.stop(lab)
            yield from self.pause(0.5, 3)
        if request := lab.display["awaiting_ack"]:
            yield from self.do(acknowledge=request)
            yield from self.pause(0.5, 2)
        if lab.mode == "PT" and self._by_radio():
            for number in range(3):
                yield from self.radio(message=18, NID_EM=number)
        if lab.mode in ("SL", "PS", "RV", "SH", "NL") and self.chance(0.15):
            yield from self.change_desk()
        if lab.mode in ("SB", "PT") and lab.seen.state("status")["desk"]:
            yield from driving.stop(lab)
            if lab.mode == "SB" and "start" not in lab.display["enabled"]:
                yield from mission.start_of_mission(lab, self.dice.choice(LEVELS))
            if lab.level in LEVELS:
                yield from mission.press_start(lab)
        elif lab.mode == "SR" and self.chance(0.5):
            yield from self.authority()

    def reverse(self):
        lab = self.lab
        if lab.mode in MODES_WITH_AUTHORITY and not self.line.fast:
            yield from self.send(self.line.reversing_area())
            yield from driving.stop(lab)
            yield from self.do(train={"direction": "backward"})
            yield from self.do(acknowledge="MO15")
            yield from self._head_for(15, -1)

    def change_desk(self):
        lab = self.lab
        if self.chance(0.9):
            yield from driving.stop(lab)
        passive = lab.mode == "SH" and self.chance(0.6)
        if passive:
            yield from self.do(train={"passive_shunting": True})
            with suppress(Unmet):
                yield from self.do(press="continue_shunting")
        yield from self.do(train={"cab": "none", "direction": "neutral", "non_leading": False})
        yield from self.pause(1, 8)
        if self.chance(0.4):
            yield from self.do(train={"sleeping": not passive})
            yield from self.pause(2, 4)
            yield from self._head_for(25)
            yield from self.pause(3, 10)
        yield from driving.stop(lab)
        yield from self.do(
            train={"sleeping": False, "passive_shunting": False, "cab": self.dice.choice("ab")}
        )
        yield from self.pause(1, 4)

    def switch(self):
        lab = self.lab
        yield from self.do(train={"non_leading": not lab.seen.state("train")["non_leading"]})

    def power_cycle(self):
        yield from self.do(power={"on": False})
        yield from driving.stop(self.lab)
        yield from self.pause(1, 10)
        finding = self.dice.choice((None, "none", "detected"))
        yield from self.do(power={"on": True, "cold_movement": finding})

    def isolate(self):
        yield from self.do(driver={"press": "isolate"})
        yield from self.pause(3, 8)
