"""The checks of a scenario that look at more than one value: would it run, and could it fail?"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from etcs_orchestrator.scenario import messages
from etcs_orchestrator.scenario.actions import Action, BaliseGroup, RadioMessage
from etcs_orchestrator.scenario.checks import UNCHANGED, Check, MessageCheck
from etcs_orchestrator.scenario.expressions import Time
from etcs_orchestrator.scenario.filling import Setting
from etcs_orchestrator.scenario.line import Line
from etcs_orchestrator.scenario.planned import Plan
from etcs_orchestrator.scenario.possible import check_possible, in_any_version
from etcs_orchestrator.scenario.schema import Part, Step
from etcs_orchestrator.scenario.survey import Survey
from etcs_orchestrator.scenario.variables import Condition
from etcs_orchestrator.text.errors import closest
from etcs_orchestrator.text.names import MODES_WITH_AUTHORITY, RADIO_LEVELS, STMS, SUPPLIER_DELAYS
from etcs_orchestrator.text.quantities import MAX_RUN_MS
from etcs_orchestrator.text.yamlfile import Document
from etcs_wire import variable_names

# SUBSET-026 4.4; a mode that is not listed exists in every level.
_SUPERVISED = ("L1", "L2", "L3")
_LEVELS_OF = dict.fromkeys(("FS", "LS", "OS", "SR", "PT", "RV"), _SUPERVISED) | {
    "UN": ("L0",),
    "SN": ("LNTC",),
}
_HIGHEST = {"target_distance_m": 32767, "tunnel_distance_m": 99_999, "geographical_position_m": 2**24}
_NEEDS_POWER = {"entered_from", "level_order", "session", "report_every", "speed", "stm", "national_values"}
_NO_RECIPE = ("SF", "IS")
_FOR_AN_STM = {
    "stm",
    "answer",
    "drive",
    "national",
    "power",
    "link",
    "stm_state",
    "connection",
    "not_observable",
}
_START_OF_AN_STM = {
    "stm", "unpowered", "unanswered", "speed", "train_data", "needs_data", "data_view", "do", "check",
}  # fmt: skip
_UNUSED = {
    "expect": ("for_", "until"),
    "expect_no": ("within", "by", "first", "lasts", "already", "capture", "mark"),
    "expect_still": ("within", "by", "first", "lasts", "already", "capture", "mark"),
    "throughout": ("within", "by", "for_", "first", "lasts", "already", "capture", "mark"),
    "condition": ("within", "by", "since", "for_", "until", "first", "lasts", "already", "mark"),
}


class _Review:
    def __init__(self, plan: Plan, document: Document) -> None:
        self._plan = plan
        self._document = document
        self._marks = {"t0": 0, "start": 0, "power_on": 0} | (
            {"switch": 0} if plan.start.entered_from else {}
        )
        self._captures = {"vehicle"}
        self._sent: set[int] = set()
        self._elapsed_ms = 0
        places = {"border": 0, "window": 0} if plan.start.level_order else {}
        places |= {"link": 0} if plan.start.euroloop else {}
        places |= {"eoa": 0} if plan.mode in MODES_WITH_AUTHORITY else {}
        self._setting = Setting({name: number for number, name in enumerate(STMS, 1)}, places=places)
        # Only the run knows how far a position is from the last group, so here they all count as behind it.
        self._setting.onward = False

    @contextmanager
    def _at(self, *place: str | int, within: Document | None = None) -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError) as error:
            raise (within or self._document).error(place, str(error)) from None

    def all(self, lines: list[tuple[Line, Document]]) -> None:
        plan, body = self._plan, self._plan.body
        with self._at("start" if body.start else "steps"):
            self._start()
        self._line(lines)
        for index, entry in enumerate(body.start):
            self._actions(entry.do, "start", index)
            self._conditions(entry.check, "start", index, "check")
        for index, step in enumerate(body.steps):
            with self._at("steps", index):
                if index and step.step < body.steps[index - 1].step:
                    raise ValueError(f"step {step.step} comes after step {body.steps[index - 1].step}")
            self._part(step, "steps", index, *(("instead", 0) if step.instead else ()))
        self._line_times(lines)
        for key in ("never", "always"):
            for index, check in enumerate(getattr(body, key)):
                with self._at(key, index):
                    self._check(check, "throughout")
        self._conditions(body.end, "end")
        for index, part in enumerate(body.control):
            self._part(part, "control", index)
        if body.control and not any(part.checks or part.unresolved for part in body.control):
            raise self._document.error(["control"], "the control checks nothing")
        checks = [*body.never, *body.always, *body.end, *(one for part in plan.parts for one in part.checks)]
        unresolved = body.unresolved or any(part.unresolved for part in plan.parts)
        if not unresolved and all(check.not_observable or check.train for check in checks):
            raise self._document.error(["steps"], "the device is not checked, so the run could never fail")

    def _line(self, lines: list[tuple[Line, Document]]) -> None:
        if not (whole := self._plan.line):
            return
        with self._at("line"):
            self._possible("line")
        survey, places = Survey(whole, self._setting.ntc), self._setting.places
        groups = [(one, index, within) for line, within in lines for index, one in enumerate(line.groups)]
        for group, index, within in sorted(groups, key=lambda entry: entry[0].at):
            with self._at("groups", index, within=within):
                survey.group(group)
        places |= dict.fromkeys([*survey.places, *(("eoa", "handover") if whole.signals else ())], 0)
        for line, within in lines:
            for index, loop in enumerate(line.loops):
                with self._at("loops", index, within=within):
                    survey.loop(loop)
            told = [RadioMessage(message=24, packets=one.packets) for one in line.announce]
            for key, sent in (("radio", line.radio), ("announce", told)):
                for index, message in enumerate(sent):
                    with self._at(key, index, within=within):
                        if key == "announce" and not whole.signals:
                            raise ValueError("'announce' adds to the authorities of a line with 'signals'")
                        self._action(Action(radio=message))

    def _line_times(self, lines: list[tuple[Line, Document]]) -> None:
        for line, within in lines:
            for key, name in (("radio", "time"), ("signals", "clears")):
                for index, item in enumerate(getattr(line, key)):
                    with self._at(key, index, within=within):
                        self._time(getattr(item, name))

    def _start(self) -> None:
        plan, start = self._plan, self._plan.start
        if start.train_data and (start.stm != "CO" or (plan.under_test == "evc" and plan.mode != "SB")):
            raise ValueError("'train_data: awaited' needs mode SB and 'stm: CO'")
        if start.unanswered and not (plan.under_test == "stm" and start.unpowered):
            raise ValueError("'unanswered' is for an STM under test that starts 'unpowered'")
        if plan.under_test == "stm":
            sound = not start.stm if start.unpowered == ["X"] else start.stm not in (None, "FA")
            if not sound or start.model_fields_set - _START_OF_AN_STM:
                raise ValueError(
                    "with an STM under test, 'start' takes 'stm' (PO to DA) or 'unpowered: X', and no other "
                    f"keys than {', '.join(sorted(_START_OF_AN_STM))}"
                )
            return
        if plan.level not in _LEVELS_OF.get(plan.mode, (plan.level,)):
            raise ValueError(f"mode {plan.mode} does not exist in level {plan.level} (SUBSET-026 4.4)")
        if plan.mode == "NP" and (set_up := start.model_fields_set & _NEEDS_POWER):
            raise ValueError(f"a start in NP has no set-up, and so no '{min(set_up)}'; use steps")
        ordered = start.entered_from or (start.level_order and plan.mode in ("PS", "RV"))
        if plan.mode in _NO_RECIPE or (plan.mode in ("PT", "SH", "PS", "RV") and ordered):
            raise ValueError(
                f"the lab has no set-up recipe for this start in {plan.mode}; get there by steps"
            )
        if start.entered_from and start.level_order:
            raise ValueError("give 'entered_from' or 'level_order', not both")
        if len(set(plan.route)) < len(plan.route) and plan.level != "LNTC":
            raise ValueError(f"a transition from {plan.level} to {plan.level} is none")
        if start.euroloop and (plan.level != "L1" or plan.mode not in MODES_WITH_AUTHORITY):
            raise ValueError("'euroloop' needs level 1 and a movement authority (FS, OS or LS)")
        if start.report_every and not (start.session or set(plan.route) & set(RADIO_LEVELS)):
            raise ValueError("'report_every' needs 'session: established'")
        if start.national_values:
            values = BaliseGroup.model_validate({"packets": [{"packet": 3, **start.national_values}]})
            messages.telegrams(values, 1, self._setting)

    def _time(self, time: Time | None) -> int:
        if time is None:
            return 0
        for name in (name for group in time.delays for name in group):
            if name not in SUPPLIER_DELAYS and not self._plan.variant.scenario.header.part:
                raise ValueError(f"unknown supplier delay '{name}': without 'part', they are Ts1 to Ts17")
        if time.mark and time.mark not in self._marks:
            raise ValueError(f"no instant is called '{time.mark}' by then{closest(time.mark, self._marks)}")
        reached = (self._marks[time.mark] if time.mark else self._elapsed_ms) + time.fixed_ms
        if reached > MAX_RUN_MS:
            raise ValueError("the run would last longer than the limit of 2 h of simulated time")
        return reached

    def _part(self, part: Part, *place: str | int) -> None:
        with self._at(*place):
            self._elapsed_ms = max(self._elapsed_ms, self._time(part.at))
            self._elapsed_ms = max(self._elapsed_ms, self._time(part.wait))
            if part.position is not None:
                self._action(Action.model_construct(position=part.position))
            if part.wait and not (part.wait.fixed_ms or part.wait.delays):
                raise ValueError("'wait' must be longer than 0 s")
        self._actions(part.do, *place)
        if isinstance(part, Step):
            self._marks.setdefault(f"step{part.step}", self._elapsed_ms)
            if any(action.balise or action.radio for action in part.do):
                self._sent.add(part.step)
        for role in ("expect", "expect_no", "expect_still"):
            for index, check in enumerate(getattr(part, role)):
                with self._at(*place, role, index):
                    self._check(check, role)
                self._mark(check.mark, *place, role, index)
        self._mark(part.mark, *place)

    def _mark(self, mark: str | None, *place: str | int) -> None:
        if mark:
            if re.fullmatch(r"t0|start|power_on|switch|step\d+|ts\d+", mark.lower()):
                raise self._document.error([*place, "mark"], f"'{mark}' names an instant already")
            self._marks[mark.lower()] = self._elapsed_ms

    def _conditions(self, checks: list[Check], *place: str | int) -> None:
        for index, check in enumerate(checks):
            with self._at(*place, index):
                self._check(check, "condition")
                if place[0] == "start" and UNCHANGED in str(getattr(check, check.subject)):
                    raise ValueError("nothing can be 'unchanged' at the start")

    def _check(self, check: Check, role: str) -> None:
        subject = getattr(check, check.subject)
        self._possible(check.subject)
        for name in _UNUSED[role]:
            if name in check.model_fields_set:
                raise ValueError(f"'{name.rstrip('_')}' has no meaning in this place")
        if role != "condition" and check.level_order:
            raise ValueError("'level_order' is for starting and end conditions")
        alone = role == "expect" and check.model_fields_set <= {"not_observable", "note", "clause"}
        if check.not_observable and role != "condition" and not alone:
            raise ValueError("'not_observable' is for starting and end conditions, or alone in 'expect'")
        guarded = check.dmi.model_fields_set if check.dmi and check.dmi.if_menus else None
        if guarded and (role == "throughout" or guarded != {"window", "if_menus"}):
            raise ValueError("'if_menus' goes with 'window' alone, in a step or a condition")
        for time in (check.since, check.within, check.by, check.for_, check.until):
            self._time(time)
        if check.for_ and not (check.for_.fixed_ms or check.for_.delays):
            raise ValueError("'for' must be longer than 0 s")
        conditions: list[Condition] = []
        if isinstance(subject, MessageCheck):
            self._message(check, subject)
            conditions = list(subject.pattern.conditions())
        elif isinstance(subject, dict):
            conditions = [value for value in subject.values() if isinstance(value, Condition)]
            for condition in conditions:
                condition.check_range(0, _HIGHEST.get(condition.name, 600))
        for reference in (name for condition in conditions for name in condition.references):
            capture, _, name = reference.rpartition(".")
            if capture and capture not in self._captures:
                raise ValueError(f"nothing has been captured as '{capture}' by then")
            known = {"SPEED_KMH", "PERMITTED_KMH", *variable_names("jru")}
            if name not in known:
                raise ValueError(f"unknown variable '{name}'{closest(name, known)}")
        if check.capture:
            self._captures.add(check.capture.lower())

    def _message(self, check: Check, wanted: MessageCheck) -> None:
        versions = self._plan.radio_versions
        check_possible(wanted.pattern, check.subject, versions=versions if check.radio else (2, 2.1))
        if wanted.carries:
            check_possible(wanted.carries, "radio", wanted.pattern.messages in ([5], [10]), versions)
        if wanted.symbols and check.capture:
            raise ValueError("'symbols' has no variables to capture")
        if (count := STMS.index(wanted.ntc) + 1) > max(1, self._plan.stms):
            raise ValueError(
                f"STM {wanted.ntc} is not installed in this run; give 'stms: {count}' in 'start'"
            )

    def _possible(self, kind: str) -> None:
        if self._plan.under_test == "stm" and kind not in _FOR_AN_STM:
            raise ValueError(f"'{kind}' needs an EVC, and this scenario tests an STM")
        if kind in ("stm", "stm_state") and not self._plan.stms:
            raise ValueError("no STM is installed in this run; give 'stms: 1' in 'start'")

    def _actions(self, actions: list[Action], *place: str | int) -> None:
        for index, action in enumerate(actions):
            with self._at(*place, "do", index):
                self._possible(action.kind)
                self._action(action)

    def _action(self, action: Action) -> None:
        setting, records = self._setting, []
        for where in (action.drive and action.drive.to, action.balise and action.balise.at):
            if where:
                setting.position(where)
        if action.answer and self._plan.under_test != "stm":
            raise ValueError("'answer' is for an STM under test; the driver of an EVC gives 'ntc_data'")
        if action.drive and action.drive.to and self._plan.under_test == "stm":
            raise ValueError("an STM under test has no track to drive 'to'")
        line = self._plan.line
        if action.position is not None and not line:
            raise ValueError("'position' needs a 'line'; without one, write drive: {to: 700 m}")
        if action.drive and action.drive.resume and not (line and line.speeds):
            raise ValueError("'resume' needs a line with 'speeds'")
        if action.resend is not None and action.resend not in self._sent:
            raise ValueError(f"step {action.resend} has sent no balise group or radio message by then")
        if action.balise:
            records = [made[0] for made in messages.telegrams(action.balise, 1, setting) if made]
        elif radio := action.radio:
            record, _ = in_any_version(
                lambda version: messages.radio_message(radio, 1, setting, version), self._plan.radio_versions
            )
            records = [record]
        elif action.loop:
            if "link" not in setting.places:
                raise ValueError("a loop needs its main signal group: give 'euroloop: true' in 'start'")
            records = [messages.loop_message(action.loop, setting)[0]]
        elif action.stm:
            messages.stm_message(action.stm, setting)
        elif (
            action.power
            and (action.power.device == "stm")
            and self._plan.stms < 1 + STMS.index(action.power.ntc)
        ):
            raise ValueError("that STM is not installed in this run; give 'stms' in 'start'")
        for record in records:
            setting.places |= messages.places_in(record, setting)


def review(plan: Plan, document: Document, lines: list[tuple[Line, Document]]) -> None:
    """`lines` has each part of the plan's line, with where it is written."""
    _Review(plan, document).all(lines)
