"""Start of mission (SUBSET-026 5.4.3), at the pace and in the order that the device sets."""

from etcs_orchestrator.engine.acting import driver, menus
from etcs_orchestrator.engine.lab import PROCEDURE_MS, Cause, Lab, Script
from etcs_orchestrator.engine.problems import Unmet
from etcs_orchestrator.scenario import identities
from etcs_orchestrator.text.names import LEVEL_SYMBOL, RADIO_LEVELS
from etcs_proto.v1 import node_pb2 as pb

_RBC = pb.RbcContact(nid_c=identities.NID_C, nid_rbc=identities.NID_RBC, nid_radio=identities.NID_RADIO)
# A device that asks for the same data this often has refused it.
_MOST_ENTRIES = 3


def _stms_listen(lab: Lab) -> bool:
    """An STM that is not yet in CO misses the train data, and waits there for ever (SUBSET-035 10.7.4.1)."""
    for ntc in (ntc for ntc in lab.stms if ntc not in lab.plan.start.unpowered):
        if ntc == "X" and lab.plan.start.stm == "PO":
            if lab.seen.state("connection")["control"] != "established":
                return False
        elif lab.stm_state(ntc) in ("NP", "PO"):
            return False
    return True


class StartOfMission:
    """Answers each window that the device opens, up to S10 or, with train data, S20."""

    def __init__(self, lab: Lab, level: str, train_data: bool, *, revalidate: bool = False) -> None:
        self._lab = lab
        self._level = level
        self._train_data = train_data
        self._first = not lab.missions
        self._entered: list[str] = []
        self._owes_train_data = train_data
        self._interrupted = False
        self._answers = {
            "driver_id": pb.DriverInput(driver_id="1234"),
            "level": pb.DriverInput(level=pb.LevelChoice(level=f"LEVEL_{level}")),
            "rbc_contact": pb.DriverInput(rbc_contact=_RBC),
            "train_data": pb.DriverInput(train_data=pb.TrainData()),
            "running_number": pb.DriverInput(running_number=5678),
        }
        if revalidate:
            self._answers = dict.fromkeys(self._answers, pb.DriverInput(revalidate=True))

    def run(self) -> Script[None]:
        lab = self._lab
        lab.missions += 1
        for _ in range(driver.MOST_ACTIONS):
            yield from driver.catch_up(lab)
            if self._interrupted and not (yield from lab.until(self._next, PROCEDURE_MS)):
                # The message may have put an end to the entry (ERA_ERTMS_015560 11.7.1.9).
                self._owes_train_data, self._interrupted = True, False
            yield from lab.require(self._awaited(), self._next, lab.patience_ms)
            if (move := self._next()) == "done":
                if "level" in self._entered:  # The recorder may lag behind the display.
                    yield from lab.require(f"level {self._level}", lambda: lab.level == self._level)
                return
            yield from self._make(move or "")
        raise Unmet("start of mission to end", f"it went round in circles; {lab.situation()}")

    def _awaited(self) -> str:
        if not self._entered:
            return "the first window of start of mission (the profile's `start_up` sets the limit)"
        if self._train_data and not self._owes_train_data:
            return "button start to be enabled, or the next window of start of mission"
        return "the next window of start of mission"

    def _next(self) -> str | None:
        """What the driver does now: "message", "window", "done", or a button. None: wait."""
        display = self._lab.display
        window, enabled = display["window"], display["enabled"]
        if driver.message_waits(self._lab):
            return "message"
        if window in (*self._answers, *driver.FOLLOW_UPS) or self._networks():
            return "window"
        if window == "radio_data" and "rbc_contact" not in self._entered:
            # The choices of RBC come once a mobile is registered (S3).
            unused = [button for button in ("rbc_contact", "radio_network") if button not in self._entered]
            return next((button for button in unused if button in enabled), None)
        if missing := self._not_asked_for():
            return menus.way_to(display, missing)
        if self._owes_train_data and "train_data" in enabled:
            return "train_data"
        # Start alone is enabled if the train data need no driver (S12).
        goals = ("start",) if self._train_data else ("start", "train_data", "shunting", "non_leading")
        return "done" if any(button in enabled for button in goals) else menus.way_to(display, "main")

    def _networks(self) -> list[int]:
        display = self._lab.display
        return (
            list(display.get("offer", {}).get("networks", ())) if display["window"] == "radio_network" else []
        )

    def _not_asked_for(self) -> str | None:
        """A device may come with a level of its own, or go to S10 without an RBC (A29)."""
        lab = self._lab
        if not (self._first and "driver_id" in self._entered):
            return None
        if "level" not in self._entered and LEVEL_SYMBOL[self._level] not in lab.display["symbols"]:
            return "level"
        called = lab.seen.channels["radio"] or "rbc_contact" in self._entered
        return "rbc_contact" if self._level in RADIO_LEVELS and not called else None

    def _make(self, move: str) -> Script[None]:
        lab = self._lab
        if move == "message":
            self._interrupted = self._train_data and not self._owes_train_data
            yield from driver.dismiss(lab)
        elif move != "window":
            yield from driver.push(lab, move, lab.patience_ms)
        elif lab.display["window"] in driver.FOLLOW_UPS:
            yield from driver.follow_up(lab, Cause.instant("the entry", lab.now_ms))
        else:
            yield from self._enter(lab.display["window"])

    def _enter(self, window: str) -> Script[None]:
        lab = self._lab
        if self._entered.count(window) == _MOST_ENTRIES:
            raise Unmet(f"the entry of {window} to be taken", f"it was asked for again; {lab.situation()}")
        if window == "train_data":
            # Whoever needs the STM later says so if it never comes.
            yield from lab.until(
                lambda: _stms_listen(lab) or lab.display["window"] != window, lab.patience_ms
            )
            if lab.display["window"] != window:
                return
        self._entered.append(window)
        self._owes_train_data &= window != "train_data"
        answer = self._answers.get(window) or pb.DriverInput(radio_network=self._networks()[0])
        moved_on = driver.window_change(lab)
        yield from driver.enter(lab, answer)
        # Background tests may hold up the next window (SUBSET-041 5.2.1.12).
        yield from lab.until(moved_on, PROCEDURE_MS)
