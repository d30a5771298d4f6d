"""A line at work: it is laid once, and then acts by itself as the train comes, whatever the steps do."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Sequence
from dataclasses import dataclass

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.acting import driving, trackside
from etcs_orchestrator.engine.acting.pilot import Pilot
from etcs_orchestrator.engine.acting.signalling import Signalling
from etcs_orchestrator.engine.lab import RESPONSE_MS, Cause, Group, Lab, Place, Script
from etcs_orchestrator.engine.problems import Undecided, Unmet
from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.story.timeline import between
from etcs_orchestrator.scenario import identities
from etcs_orchestrator.scenario.expressions import ORIGIN
from etcs_orchestrator.scenario.line import Line, LineMessage, position_text
from etcs_orchestrator.scenario.survey import Site, Survey
from etcs_orchestrator.text.quantities import MAX_RUN_MS
from etcs_proto.v1 import node_pb2 as pb

_RBC_LAG_MS = 300  # The RBC may hold a message back to keep its time stamps in order.


@dataclass
class _Sending:
    message: LineMessage
    due_ms: int | None = None
    sent_ms: int | None = None
    missed: Unmet | None = None


class Wayside:
    """Its positions count from where the front end stood at power-on, the way of the line."""

    def __init__(self, lab: Lab, line: Line) -> None:
        self._lab = lab
        self._line = line
        self._axis = lab.track.axis
        self._pilot = Pilot(lab, line)
        self._signalling = Signalling(lab, line)
        survey = Survey(line, trackside.setting(lab).ntc)
        try:
            groups = [survey.group(group) for group in sorted(line.groups, key=lambda group: group.at)]
            self._loops = [survey.loop(loop) for loop in line.loops]
        except ValueError as error:
            raise Undecided(f"cannot lay the line: {error}") from None
        self._groups = {site.at_mm: site for site in groups}
        self._sites = sorted([*groups, *self._loops], key=lambda site: min(site.data))
        self._marks = [min(site.data) for site in self._sites]
        self._sendings = [_Sending(message) for message in line.radio]
        self._placed = sorted(
            (one for one in self._sendings if one.message.at is not None and not one.message.answers),
            key=lambda one: one.message.at or 0,
        )
        self._next_placed = 0
        self._timed = [one for one in self._sendings if one.message.time]
        self._answers = [one for one in self._sendings if one.message.answers]
        self._due: list[_Sending] = []
        self._heard = {"radio": 0, "radio_in": 0}
        self._antenna_mm = 0
        self._reached_mm: int | None = None

    @property
    def _front_mm(self) -> int:
        return self._axis * self._lab.front_mm

    def lay(self) -> Script[None]:
        lab, axis, start_mm = self._lab, self._axis, self._line.start
        self._antenna_mm = axis * lab.seen.motion.antenna_mm
        self._next_placed = bisect_left(self._placed, start_mm, key=lambda one: one.message.at or 0)
        first_mm = axis * lab.seen.path.antenna_mm(0)
        if missed := [mark for mark in self._marks if first_mm < mark <= self._antenna_mm]:
            raise Undecided(
                f"the set-up has taken the train past {position_text(start_mm + missed[0])}; "
                "begin the line further on, or start in NP"
            )
        lab.track.places[ORIGIN] = Place(-axis * start_mm, 0)
        laid = pb.TrackOrder()
        for site in self._groups.values():
            for at_mm, data in site.data.items():
                laid.balises.add(position_mm=axis * at_mm, data=data)
        for site, loop in zip(self._loops, self._line.loops, strict=True):
            code = identities.Q_SSCODE if loop.q_sscode is None else loop.q_sscode
            stretch = pb.Stretch(from_mm=axis * site.at_mm, to_mm=axis * (loop.to - start_mm))
            laid.loops.add(stretch=stretch, message=pb.LoopMessage(data=site.data[site.at_mm], q_sscode=code))
        self._listen(answering=False)
        yield from lab.send("balise", pb.Frame(track_order=laid), "the laying of the line")
        lab.attendant = self._attend

    def _attend(self) -> int:
        """Comes before every cycle, and gives the time at which it has more to do."""
        lab = self._lab
        self._follow_antenna()
        self._listen(answering=True)
        wake_ms = self._send_what_is_due()
        if lab.track.facing == self._axis:
            self._signalling.attend(self._line.start + self._front_mm)
        clearing_ms = self._signalling.clearing_ms()
        lab.track.held_until_ms = max(lab.track.held_until_ms, clearing_ms or 0)
        self._pilot.attend()
        return min(wake_ms, clearing_ms or MAX_RUN_MS)

    def _follow_antenna(self) -> None:
        lab, axis = self._lab, self._axis
        before, self._antenna_mm = self._antenna_mm, axis * lab.seen.motion.antenna_mm
        low, high = sorted((before, self._antenna_mm))
        for site in self._sites[bisect_right(self._marks, low) : bisect_right(self._marks, high)]:
            lab.track.line_inputs_ms.append(lab.now_ms - CYCLE_MS)
            if lab.track.facing == axis:
                for record in site.records:
                    trackside.note(lab, record, site.setting)
            if site.nid_lrbg is not None:
                nominal = axis if site.setting.q_dir else -axis
                trackside.note_group(lab, site.nid_lrbg, Group(axis * site.at_mm, nominal, axis))
                self._forget_handover()
                trackside.tell_border(lab)

    def _forget_handover(self) -> None:
        """Once it is over, the RBC that handed over may serve the train again."""
        lab, track = self._lab, self._lab.track
        beyond = track.accepting and self._front_mm > self._axis * track.places["handover"].position_mm
        if beyond and lab.seen.connected == [track.accepting]:
            track.accepting = None

    def _listen(self, answering: bool) -> None:
        for channel, count in self._heard.items():
            sights = self._lab.seen.channels[channel]
            self._heard[channel] = len(sights)
            for message in (sight.value for sight in sights[count:] if sight.value.data):
                rbc = message.link["nid_c"], message.link["nid_rbc"]
                self._signalling.hear(rbc, message)
                if answering and channel == "radio":
                    self._answer(rbc, message.record.get("NID_MESSAGE"))

    def _answer(self, rbc: identities.Identity, number: int | None) -> None:
        """Each answer is given once, the first in the list first."""
        here = self._line.start + self._front_mm
        for index, one in enumerate(self._answers):
            message = one.message
            if message.answers == number and message.sender in (None, rbc) and (message.at or 0) <= here:
                one.message = message if message.sender else message.model_copy(update={"rbc": rbc})
                self._schedule(self._answers.pop(index), self._lab.next_ms)
                return

    def _schedule(self, sending: _Sending, t_ms: int) -> None:
        sending.due_ms = t_ms + sending.message.delay
        insort(self._due, sending, key=lambda one: one.due_ms or 0)

    def _send_what_is_due(self) -> int:
        lab = self._lab
        # What is posted now arrives a cycle later.
        soon_mm = (
            self._line.start + self._front_mm + self._axis * lab.seen.motion.speed_mm_s * CYCLE_MS // 1000
        )
        while self._next_placed < len(self._placed):
            if (self._placed[self._next_placed].message.at or 0) > soon_mm:
                break
            self._schedule(self._placed[self._next_placed], lab.next_ms)
            self._next_placed += 1
        for one in self._timed if lab.trace.phase != "setup" else ():
            if one.due_ms is None and one.message.time and one.message.time.mark in lab.marks:
                self._schedule(one, lab.instant(one.message.time))
        while self._due and (self._due[0].due_ms or 0) <= lab.next_ms:
            self._send(self._due.pop(0))
        return (self._due[0].due_ms or 0) - CYCLE_MS if self._due else MAX_RUN_MS

    def _send(self, sending: _Sending) -> None:
        lab = self._lab
        try:
            trackside.post_radio(lab, sending.message)
            sending.sent_ms = lab.next_ms
        except Unmet as unmet:
            where = position_text(self._line.start + round(self._front_mm, -3))
            expected = f"{unmet.expected} the line's message at {where}"
            sending.missed = Unmet(expected, unmet.observed, at=lab.seen.sight(lab.now_ms, 0, None))

    def check_all_sent(self) -> None:
        """A message that was due and could not go must not let the run pass."""
        for sending in self._sendings:
            if sending.missed:
                raise sending.missed

    def reach(self, position: int) -> Script[Cause | None]:
        """The cause is what the line has there, or else the front end getting there. None the second time."""
        lab, at_mm = self._lab, position - self._line.start
        if at_mm == self._reached_mm:
            return None
        if lab.track.facing != self._axis:
            raise Undecided("a 'position' is reached from the cab that the run starts in; use 'drive'")
        self._reached_mm, name = at_mm, position_text(position)
        first = bisect_left(self._placed, position, key=lambda one: one.message.at or 0)
        sendings = self._placed[
            first : bisect_right(self._placed, position, key=lambda one: one.message.at or 0)
        ]
        causes = []
        for sending in sendings:
            causes.append((yield from self._receive(sending, name)))
        if site := next((loop for loop in self._loops if loop.at_mm == at_mm), None):
            causes.append((yield from self._enter_loop(site, name)))
        if site := self._groups.get(at_mm):
            causes.append((yield from self._pass_group(site, name)))
        if not causes:
            t_ms = yield from self._run_until(at_mm - lab.antenna_offset_mm, name)
            return Cause.instant(f"the train reaching {name}", t_ms, lab.seen.last_motion)
        whole = causes[0]
        for cause in causes[1:]:
            whole = whole.then(cause)
        return whole

    def _run_until(self, antenna_mm: int, goal: str) -> Script[int]:
        """Gives the instant at which the antenna got there, which may be past."""
        lab, axis = self._lab, self._axis
        if axis * lab.seen.motion.antenna_mm < antenna_mm:
            yield from driving.roll(lab, axis)
            yield from driving.move_until(lab, lambda: axis * lab.seen.motion.antenna_mm >= antenna_mm, goal)
        return lab.seen.path.reached_ms(axis * antenna_mm, axis)

    def _between(self, channel: str, from_ms: int, to_ms: int) -> Sequence[Sight]:
        return between(self._lab.seen.channels[channel], from_ms, to_ms)

    def _pass_group(self, site: Site, name: str) -> Script[Cause]:
        lab, text = self._lab, f"the balise group at {name}"
        last_ms = yield from self._run_until(max(site.data), text)
        first_ms = lab.seen.path.reached_ms(self._axis * min(site.data), self._axis) - CYCLE_MS
        read_mm = max(site.data) + trackside.READ_BY_MM
        while lab.seen.motion.speed_mm_s and self._axis * lab.seen.motion.antenna_mm < read_mm:
            yield lab.next_ms
        read = self._between("balise_in", first_ms + 1, last_ms)
        due_ms = min(lab.now_ms, lab.seen.path.reached_ms(self._axis * read_mm, self._axis))
        return Cause(text, first_ms, read[-1].t_ms if read else last_ms, due_ms, [one.seq for one in read])

    def _enter_loop(self, site: Site, name: str) -> Script[Cause]:
        text = f"the loop at {name}"
        t_ms = yield from self._run_until(site.at_mm, text)
        read = self._between("loop_in", t_ms - CYCLE_MS + 1, t_ms)
        open_ms = read[0].t_ms if read else t_ms
        # A receiver that has yet to synchronise gets twice the time (SUBSET-041 5.2.1.5).
        return Cause(text, open_ms, open_ms, t_ms + RESPONSE_MS, [one.seq for one in read])

    def _receive(self, sending: _Sending, name: str) -> Script[Cause]:
        lab, text = self._lab, f"the radio message at {name}"
        if (sending.message.at or 0) < self._line.start:
            raise Undecided(f"{text} lies behind the start of the line")
        if sending.due_ms is None:
            yield from driving.roll(lab, self._axis)
            yield from driving.move_until(lab, lambda: sending.due_ms is not None, name)
        yield from lab.until(lambda: sending.sent_ms or sending.missed, MAX_RUN_MS)
        if missed := sending.missed:
            sending.missed = None
            raise missed
        sent_ms = sending.sent_ms or 0

        def received() -> Sequence[Sight]:
            return self._between("radio_in", sent_ms, sent_ms + _RBC_LAG_MS)

        yield from lab.until(received, sent_ms + _RBC_LAG_MS - lab.now_ms)
        times = [one.t_ms for one in received()] or [sent_ms]
        return Cause(text, sent_ms, times[0], times[-1], [one.seq for one in received()])
