"""Whatever a scenario can say, a sentence can; and no sentence is understood by half."""

import random
import re
from pathlib import Path

import pytest
import yaml

from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.events import READER
from etcs_orchestrator.importer.messages import number_of
from etcs_orchestrator.importer.vocabulary import PACKETS_TO_TRACK, PACKETS_TO_TRAIN
from etcs_orchestrator.scenario.actions import PROCEDURES, Action, Drive
from etcs_orchestrator.scenario.checks import Check, Dmi
from etcs_orchestrator.scenario.expressions import PLACES
from etcs_orchestrator.text.model import listed
from etcs_orchestrator.text.typed import enum_names
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire.symbols import SYMBOL_BITS
from tests.importer.documents import SHARED, as_text, brief, imported

# Each line is a sentence and, after the arrow, what the scenario must have for it.
ACTIONS = """
The driver acknowledges "Mode OS" -> acknowledge: MO08
The driver acknowledges the brake release -> acknowledge: ST01
The driver selects "Non-Leading" -> press: non_leading
The driver tries to select "Start" -> driver: {press: start}
The driver presses the STM button 3 -> driver: {stm_button: {id: 3, released: false}}
The driver enters the driver ID "Ab 7" -> enter: {driver_id: Ab 7}
The driver selects "Level 0" -> enter: {level: {level: l0}}
The driver enters the RBC data (NID_RBC=9) -> enter: {rbc_contact: {nid_rbc: 9}}
The driver enters new train data (V_MAXTRAIN=120 km/h) -> enter: {train_data: {max_speed_kmh: 120}}
The driver enters the train running number 42 -> enter: {running_number: 42}
The driver selects "Non slippery rail" -> enter: {slippery: false}
The driver rejects the data -> enter: {validate: false}
The driver revalidates the driver ID -> enter: {revalidate: true}
The driver selects the radio network 17 -> enter: {radio_network: 17}
The driver skips the national data entry of NTC 9 -> enter: {skip_ntc: 9}
The driver enters an SR speed of 20 km/h and a distance of 1.5 km -> enter: {sr_data: {distance_m: 1500}}
The driver sets the virtual balise cover 677893 -> enter: {set_vbc: 677893}
The driver removes the VBC with the code 5472 -> enter: {remove_vbc: 5472}
The driver selects the language "German" -> enter: {language: de}
The driver selects STM Y for national data entry -> select_ntc: Y
The driver enters "120" as national data 1 -> ntc_data: {1: "120"}
The driver confirms that the track ahead is free -> press: track_ahead_free
The direction controller is put in reverse position -> train: {direction: backward}
The train travels 1,5 km -> drive: {to: 1500 m ahead}
The other desk is opened -> train: {cab: b}
The direction controller is set to neutral -> train: {direction: neutral}
Sleeping is requested -> train: {sleeping: true}
The non leading input is not permitted -> train: {non_leading: false}
The passive shunting input is active -> train: {passive_shunting: true}
The service brake fails -> train: {service_brake_failed: true}
The emergency brake works again -> train: {emergency_brake_failed: false}
The service brake deceleration is 0.5 m/s² -> train: {service_brake_mm_s2: 500}
The emergency brake deceleration is 1.2 m/s2 -> train: {emergency_brake_mm_s2: 1200}
The antenna is over a big metal mass -> train: {metal_mass: true}
Train data (L_TRAIN=400) is received from the train interface -> train: {train_data: {length_m: 400}}
The regenerative brake status is "not active" -> train: {regenerative_brake_off: true}
The eddy current brake status is "active" -> train: {eddy_current_brake_off: false}
The magnetic shoe brake is switched off -> train: {magnetic_shoe_brake_off: true}
The electro-pneumatic brake is not available -> train: {ep_brake_off: true}
The additional brake is inactive -> train: {additional_brake_off: true}
The traction is switched off -> train: {traction_off: true}
The STM is isolated -> isolate: [X]
The power of the on-board is switched off -> power: {"on": false}
The EVC is powered on after a cold movement -> power: {"on": true, cold_movement: detected}
No radio network is available -> networks: []
The train runs at 40 km/h -> drive: {speed: 40 km/h, reach: true}
The train rolls backwards -> drive: {speed: -5 km/h, towed: true}
The train moves 30 m backwards -> drive: {to: 30 m behind}
The train reaches the position 700 m with its max safe front end -> drive: {to: 700 m, front: max_safe}
The train speed exceeds the EBI limit -> drive: {pass: ebi}
A balise telegram with packets 21 and 27 is received -> balise: {packets: [21, 27]}
One Euroloop message containing packet 254 is received -> loop: {packets: [254]}
Packet 66 (NID_TSR=3) is received from the RBC -> radio: {message: 24}
The accepting RBC sends message 24 -> radio: {message: 24, rbc: 8}
Message 16 is received with high priority -> radio: {message: 16, high_priority: true}
The STM sends STM-15 (NID_STMSTATE=CS) -> stm: {packets: [{packet: 15, NID_STMSTATE: 4}]}
The STM closes the BIU connection -> stm: {event: close, function: biu}
The message of step 1 is received again -> resend: 1
SA-DISCONNECT.Indication is received -> rbc: {disconnect: true}
STM Y fails -> {stm_order: {fail: true}, ntc: Y}
The STM starts a national trip procedure -> national: trip
The next radio message from the train is delayed by 4 s -> link: {delay: RTM, by: 4 s, direction: out}
The radio link is cut -> link: {cut: RTM}
A train trip is provoked -> procedure: trip
The driver performs the post trip procedure -> procedure: post_trip
The driver selects "Start" and acknowledges the proposed mode -> procedure: start
The start of mission is performed -> procedure: start_of_mission
The driver performs the start of mission with the stored data -> procedure: revalidation
The driver answers any supplier's own dialogue before "Start" -> procedure: way_to_start
The driver answers the supplier's own dialogues before the driver ID -> procedure: way_to_driver_id
"""
CHECKS = """
The DMI shows the symbol "Radio hole" -> dmi: {shown: TC12}
The Service Brake intervention is RECORDED -> jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}
The Level symbol "Level 2" is displayed -> dmi: {shown: LE04}
The Level symbol "Level NTC announcement" is displayed -> dmi: {shown: LE08}
The symbol "Slippery rail" disappears -> dmi: {hidden: ST02}
The status message "Train is rejected" is displayed -> dmi: {message: train_rejected}
The message "Entering FS" is removed -> dmi: {no_message: entering_fs}
The "Driver ID" window is displayed -> dmi: {window: driver_id}
The "Special" menu is open -> dmi: {window: special, if_menus: true}
The driver can select "Start" -> dmi: {enabled: start}
It is not possible to select 'Override EoA' -> dmi: {disabled: override}
The driver is asked to acknowledge the brake release -> dmi: {to_acknowledge: ST01}
The STM is offered for national data entry -> dmi: {waiting: X}
STM Y is not offered for national data entry -> dmi: {not_waiting: Y}
The national data of STM X is displayed in the data view -> dmi: {viewed: X}
The national data of STM Y is not displayed in the data view -> dmi: {not_viewed: Y}
The national data window "Data" is displayed -> dmi: {ntc_data: {title: Data}}
Level 2 is offered -> dmi: {offers: L2}
Level NTC [Y] is not offered -> dmi: {offers_not: Y}
The text message “Stop. Wait, and see” is displayed -> dmi: {text: "Stop. Wait, and see"}
The driver is asked to enter the driver ID -> dmi: {window: driver_id}
The acknowledgement of OS mode is requested -> dmi: {shown: MO08}
The text "Go" is removed -> dmi: {no_text: Go}
The important text "Go" is displayed -> dmi: {important: Go}
STM button 1 is the only one displayed -> dmi: {objects: {buttons: [{id: 1}]}}
The current train speed is 40 km/h -> speed: {speed_kmh: {min: 37, max: 43}}
The permitted speed changes to 40 km/h -> speed: {permitted_kmh: 40}
The target speed 0 km/h is displayed -> speed: {target_kmh: 0}
The release speed is displayed -> speed: {release_kmh: {min: 0}}
The SBI speed is below 60 km/h -> speed: {sbi_kmh: {below: 60}}
The LSSMA is 80 km/h -> speed: {lssma_kmh: 80}
The distance to target is less than 500 m -> speed: {target_distance_m: {below: 500}}
The geographical position is 12 km -> speed: {geographical_position_m: 12000}
The distance to the tunnel stopping area is displayed -> speed: {tunnel_distance_m: {min: 0}}
The overspeed status is displayed -> speed: {status: overspeed}
Target speed monitoring is active -> speed: {monitoring: target}
The sound Sinfo is played -> speed: {sound_info: true}
The sound "S1 - Over-speed" is played -> speed: {sound_overspeed: true}
The warning sound stops -> speed: {sound_warning: false}
The on-board commands the service brake -> tiu: {service_brake: applied}
Emergency Brake is RELEASED -> tiu: {emergency_brake: released}
Traction cut-off commanded -> tiu: {traction_cut_off: true}
The regenerative brake is inhibited -> tiu: {regenerative_brake: inhibited}
Inhibition of the magnetic shoe brake is revoked -> tiu: {magnetic_shoe_brake: allowed}
The eddy current brake for service braking is inhibited -> tiu: {eddy_current_service_brake: inhibited}
The eddy current brake for emergency braking is allowed -> tiu: {eddy_current_emergency_brake: allowed}
The pantograph is commanded to be lowered -> tiu: {pantograph: lowered}
The air conditioning intake is closed -> tiu: {air_flaps: closed}
The main power switch is opened -> tiu: {main_switch: open}
Service brake or emergency brake commanded -> brake: applied
The brakes are applied -> brake: applied
The mode changes to On Sight -> mode: OS
The change of mode is recorded -> jru: {message: 1, M_MODE: 1}
The on-board equipment switches to Level 0 -> level: L0
The communication session is terminated -> session: none
The STM reports the state HS -> stm_state: HS
The TIU connection of STM Y is closed -> {connection: {tiu: closed}, ntc: Y}
CAB STATUS (M_CAB_A_STATUS=0) is recorded -> jru: {message: 38, M_CAB_A_STATUS: 0}
GENERAL MESSAGE (NID_MESSAGE_JRU=1; V_TRAIN>=7 km/h) is recorded -> jru: {message: 1, V_TRAIN: {min: 7}}
DMI SOUND STATUS (DMI_SOUND_STATUS=<Bit03=1>) is recorded -> jru: {DMI_SOUND_STATUS: [4, 5, 6, 7]}
The driver's action "Isolation selected" is recorded -> jru: {message: 11, M_DRIVERACTIONS: 18}
The removal of the symbol "Hour glass" is recorded -> jru: {message: 21, symbols: {ST05: 0}}
Message 153 is sent to the radio infill unit -> radio: {message: 153, riu: 70}
The on-board calls RBC 8 -> radio: {event: connect, rbc: 8}
STM-14 (NID_STMSTATEORDER=DA) is sent to the STM -> stm: {packets: [{packet: 14, NID_STMSTATEORDER: 7}]}
"""
WAYS = """
The symbol ST02 is displayed within 4 s -> expect: {dmi: {shown: ST02}, within: 4 s}
Within two minutes, message 136 is sent -> expect: {radio: {message: 136}, within: 120 s}
Message 136 is sent after 5 s -> {wait: 5 s, expect: {radio: {message: 136}}, expect_no: {radio: {}}}
The symbol ST02 is not displayed for 20 s -> expect_no: {dmi: {shown: ST02}, for: 20 s}
NO Service Brake Intervention is RECORDED -> expect_no: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}}
The DMI does not display the symbol ST02 -> expect_no: {dmi: {shown: ST02}}
The JRU records no message 136 -> expect_no: {jru: {message: 10}}
The text "Emergency stop" is not displayed -> expect_no: {dmi: {message: emergency_stop}}
No message 136 is sent -> expect_no: {radio: {message: 136}}
The on-board does not send message 136 -> expect_no: {radio: {message: 136}}
NOT The mode changes to TR -> expect_no: {mode: TR}
The traction is not cut off -> expect_no: {tiu: {traction_cut_off: true}}
The symbol MO11 is not removed -> expect_still: {dmi: {shown: MO11}}
FS mode is permanently displayed to the driver for 9 s -> expect_still: {dmi: {shown: MO11}, for: 9 s}
FS mode is displayed -> expect: {dmi: {shown: MO11}, already: true}
The permitted speed is 40 km/h -> expect: {speed: {permitted_kmh: 40}, already: true}
The driver does not select "Start" for 7 s -> wait: 7 s
The mode does not change -> expect_still: {mode: $mode}
The level remains unchanged for 9 s -> expect_still: {level: $level, for: 9 s}
The symbol ST02 is displayed within 2,5 s -> expect: {dmi: {shown: ST02}, within: 2.5 s}
10 seconds elapse -> wait: 10 s
The timer T_NVOVTRP expires -> wait: 60 s
"""
PLACED = {
    "window": "enters the acknowledgement window", "border": "passes the level transition border",
    "profile": "enters the On Sight area", "ack_area": "enters the acknowledgement area",
    "eoa": "overpasses the end of authority", "stop": "passes the stop location",
    "link": "reaches the location of the announced balise group", "handover": "passes the RBC/RBC border",
    "infill_area": "enters the radio infill area", "taf_start": "enters the track ahead free area",
    "taf_end": "leaves the track ahead free area", "condition": "enters the radio hole",
    "condition_end": "passes the end of the track condition", "crossing": "reaches the level crossing",
    "crossing_end": "has left the level crossing", "kilometre": "passes the track kilometre reference point",
    "unsuitability": "reaches the route unsuitability", "tsr": "enters the TSR", "tsr_end": "leaves the TSR",
    "reversing": "enters the reversing area",
}  # fmt: skip
CONTRARIES = ("inactive", "unavailable", "deactivated", "disappears", "disallowed", "unestablished")
_FIRST = "I BTM One balise group message is received"
_WITH_TEXT = 'I BTM A telegram with packets 72 (X_TEXT="Stop. Wait, and see"), 72 (X_TEXT="Go") is received'


def pairs(table):
    lines = (line.split(" -> ") for line in table.strip().splitlines())
    return [(sentence, yaml.safe_load(meaning)) for sentence, meaning in lines]


def holds(found, wanted):
    if isinstance(wanted, dict):
        return isinstance(found, dict) and all(k in found and holds(found[k], v) for k, v in wanted.items())
    return found == wanted and type(found) is type(wanted)


def translated(folder, steps, **more):
    """The entries of each step after the first, which is there to cause the outputs."""
    (case,) = imported(folder, as_text(brief("9990500.1", "L1 FS", "FS", [_FIRST, *steps], **more)))
    assert case.unresolved == []
    entries = yaml.safe_load(case.text)["steps"]
    return [[entry for entry in entries if entry["step"] == n] for n in range(2, len(steps) + 2)]


def under(key, entries):
    return [one for entry in entries for one in listed(entry.get(key, []))]


def test_each_sentence_is_the_action_that_it_says(tmp_path):
    found = translated(tmp_path, [f"I DMI {sentence}" for sentence, _ in pairs(ACTIONS)])
    wrong = [
        (sentence, entries)
        for (sentence, meaning), entries in zip(pairs(ACTIONS), found, strict=True)
        if not any(holds(action, meaning) for action in under("do", entries))
    ]
    assert wrong == []


def test_each_sentence_is_the_check_that_it_says(tmp_path):
    found = translated(tmp_path, [_WITH_TEXT, *(f"O DMI {sentence}" for sentence, _ in pairs(CHECKS))])[1:]
    wrong = [
        (sentence, entries)
        for (sentence, meaning), entries in zip(pairs(CHECKS), found, strict=True)
        if not any(holds(check, meaning) for check in under("expect", entries))
    ]
    assert wrong == []


@pytest.mark.parametrize(("sentence", "meaning"), pairs(WAYS))
def test_negations_and_times_are_kept(tmp_path, sentence, meaning):
    ((entry,),) = translated(tmp_path, [f"- - {sentence}"])
    assert holds(entry, meaning)
    assert entry.keys() - {"step"} == meaning.keys()


def keys(table, *subjects):
    meanings = [meaning for _, meaning in pairs(table)]
    if not subjects:
        return {key for meaning in meanings for key in meaning}
    return {key for meaning in meanings for subject in subjects for key in meaning.get(subject, ())}


def test_every_action_of_a_scenario_has_a_sentence():
    # A document of SUBSET-076 tests an on-board, so none has an STM to `answer`, nor a line to `resume` on.
    # `position` is `drive: {to: 700 m}` on a line.
    assert set(Action.model_fields) - keys(ACTIONS) == {"answer", "position", "by_hand", "note"}
    drives = {field.alias or name for name, field in Drive.model_fields.items()}
    assert drives - keys(ACTIONS, "drive") == {"resume", "acceleration"}
    # These have actions of their own.
    entered = set(pb.DriverInput.DESCRIPTOR.fields_by_name) - keys(ACTIONS, "enter", "driver")
    assert entered == {"acknowledge", "select_ntc", "ntc_data"}
    assert set(pb.TrainOrder.DESCRIPTOR.fields_by_name) - keys(ACTIONS, "train") == {"drive", "isolated_ntc"}
    assert {meaning.get("procedure") for _, meaning in pairs(ACTIONS)} >= set(PROCEDURES)


def test_every_check_of_a_scenario_has_a_sentence(tmp_path):
    subjects = {name for name in Check.model_fields if Check.model_construct(**{name: 1}).subjects}
    assert subjects - keys(CHECKS) == {"train", "level_order", "not_observable"}
    assert set(Dmi.model_fields) - keys(CHECKS, "dmi") == {"ntc", "level_ntc", "announced_ntc"}
    assert set(pb.Speedometer.DESCRIPTOR.fields_by_name) == keys(CHECKS, "speed")
    assert set(pb.TrainCommands.DESCRIPTOR.fields_by_name) == keys(CHECKS, "tiu")
    # The rest are conditions.
    blocks = brief(
        "9990500.1",
        "LNTC SN",
        "SN",
        ["I INT The train is moving"],
        start=["Level transition order|STORED|Transition to L NTC [Y]"],
        shown=['O DMI The Level symbol "Level NTC announcement" is displayed'],
        after=["Level transition order|NOT STORED|-", "Linking|DELETED|-"],
        left=["I TIU Sleeping is not requested"],
    )
    (case,) = imported(tmp_path, as_text(blocks).replace("\tLNTC\n", "\tL NTC [X]\n"))
    data = yaml.safe_load(case.text)
    conditions = [*data["start"]["check"], *data["end"]]
    for meaning in (
        {"dmi": {"level_ntc": "X"}},
        {"dmi": {"announced_ntc": "Y"}},
        {"level_order": "none"},
        {"not_observable": "Linking: deleted"},
        {"train": {"sleeping": False}},
    ):
        assert any(holds(check, meaning) for check in conditions), meaning


def test_every_place_has_a_sentence(tmp_path):
    assert PLACED.keys() == PLACES.keys()
    sent = [
        "I BTM A telegram with packets 41 (M_LEVELTR=L2; D_LEVELTR=500 m), 80 (M_MAMODE=OS) is received",
        "I RTM Message 24 with packets 5, 65, 68 (M_TRACKCOND=radio hole), 79, 88, 131, 133, 138 is received",
        "I RTM Message 24 with packet 70 (M_LINEGAUGE=1) is received",
        "I RTM Message 15 is received",
        "I RTM Message 34 is received",
    ]
    found = translated(tmp_path, [*sent, *(f"I INT The train {words}" for words in PLACED.values())])
    assert [under("do", entries)[-1]["drive"]["to"] for entries in found[len(sent) :]] == list(PLACED)


def test_every_symbol_button_window_and_status_message_has_a_sentence(tmp_path):
    def names(enum):
        return [name for name in enum_names(enum.DESCRIPTOR).values() if name not in ("unspecified", "other")]

    wanted = [
        *((f"The symbol {name} is removed", "hidden", name) for name in SYMBOL_BITS if name != "DR02"),
        ("The symbol DR02 is removed", "disabled", "track_ahead_free"),
        *((f'The "{name}" button is enabled', "enabled", name) for name in names(pb.Button)),
        *(
            (f'The "{name}" window is open', "window", name)
            for name in names(pb.Display.Window)
            if name != "validation"
        ),
        *(
            (f'The status message "{name}" appears', "message", name)
            for name in names(pb.StatusMessage.Reason)
        ),
    ]
    found = translated(tmp_path, [f"O DMI {sentence.replace('_', ' ')}" for sentence, _, _ in wanted])
    checks = [under("expect", entries)[0]["dmi"] for entries in found]
    menus = {check["window"] for check in checks if check.pop("if_menus", False)}
    assert menus == {"main", "override_menu", "special", "settings", "radio_data", "adhesion"}
    assert checks == [{key: one} for _, key, one in wanted]


def standard(name, pattern):
    path = SHARED.parent / "standards" / name
    if not path.exists():
        pytest.skip("the standards are not in ../shared")
    return re.findall(pattern, path.read_text(encoding="utf-8"), re.MULTILINE)


def test_jru_messages_and_driver_actions_go_by_their_names_in_subset_027(tmp_path):
    records = standard("subset-027-v3.1.0.txt", r"^Entry 4\.2\.1\.1\.1\.\d+\t(\d+); ([^;]+);")
    actions = standard("subset-027-v3.1.0.txt", r"= (00\d\d \d{4}), Value = (?!Spare)([A-Z“].*)")[:41]
    assert (len(records), actions[-1][1]) == (45, "Scroll down button activated")
    steps = [f"O JRU {name} is recorded" for _, name in records]
    steps += [f"O JRU The driver's action {name} is recorded" for _, name in actions]
    found = [under("expect", entries)[0]["jru"] for entries in translated(tmp_path, steps)]
    assert [one["message"] for one in found[:45]] == [int(number) for number, _ in records]
    assert [one["M_DRIVERACTIONS"] for one in found[45:]] == [
        int(bits.replace(" ", ""), 2) for bits, _ in actions
    ]


def test_messages_and_packets_go_by_their_names_in_subset_026():
    messages = standard("subset-026-8-v3.4.0.txt", r"^8\.[67]\.\d+\tMessage (\d+): (.*)")
    assert len(messages) == 38
    for number, name in messages:
        verb = "transmitted" if int(number) > 128 else "received"
        (said,) = READER.statements(Line(1, f'The message "{name.strip()}" is {verb}'))
        assert number_of(said) == int(number), name
    packets = standard("subset-026-7-v3.4.0.txt", r"^7\.4\.([23])[.\d]+\tPacket (?:[Nn]umber )?(\d+): (.*)")
    assert len(packets) == 62
    for chapter, number, name in packets:
        names = PACKETS_TO_TRAIN if chapter == "2" else PACKETS_TO_TRACK
        assert names.all(Line(1, name).key) == [int(number)], name


def test_stored_data_goes_by_its_names_in_subset_026(tmp_path):
    names = standard("subset-026-4-v3.4.0.txt", r"^Entry 4\.10\.1\.3\.3\.\d+\t([^;]+);")
    assert len(names) == 53
    rows = [
        f"{name}|DELETED|-" for name in names if name not in ("Level Transition Order", "ERTMS/ETCS level")
    ]
    translated(tmp_path, [], after=rows)


def meaning(sentence):
    found = READER.statements(Line(1, sentence))
    return [(said.kind, sorted(said.parts.items())) for said in found]


def test_no_word_that_changes_a_sentence_is_passed_over():
    """Wherever such a word is put, the sentence is refused, or is read as another."""
    dice = random.Random(16)
    words = ["not", "NOT", "no", "never", "no longer", "only", "twice", "again", "unless it rains", "in SL"]
    words += ["if the desk is open", "and the horn sounds", "except in level 0", "or not", "after 5 s", "but"]
    for sentence, _ in pairs(ACTIONS + CHECKS.lstrip() + WAYS.lstrip()):
        sentence = sentence.replace("“", '"').replace("”", '"').replace("²", "2")
        before, pieces = meaning(sentence), sentence.split(" ")
        assert before, sentence
        for at in range(len(pieces) + 1):
            for word in ("not", dice.choice(words)):
                changed = " ".join([*pieces[:at], word, *pieces[at:]])
                assert meaning(changed) != before, changed
        # Spaces do not count, so a pattern must not take a prefix for a word of its own.
        for at, prefix in ((at, prefix) for at in range(len(pieces)) for prefix in ("in", "un", "de", "dis")):
            changed = " ".join([*pieces[:at], prefix + pieces[at], *pieces[at + 1 :]])
            assert prefix + pieces[at] not in CONTRARIES or meaning(changed) != before, changed


@pytest.mark.parametrize(
    "step",
    [
        "O JRU Perhaps no MESSAGE FROM RBC (NID_MESSAGE_JRU=9) is recorded",
        "O JRU DMI SYMBOL STATUS (NID_MESSAGE_JRU=21; DMI_SYMB_STATUS=<Bit07=1>; M_MODE=3) is recorded",
        "O JRU The telegram including packet 65 is recorded",
        "O JRU The driver's request is recorded",
        "O DMI NOT The symbol ST02 is not displayed",
        "O DMI NOT The symbol ST02 is displayed and the symbol MO03 is displayed",
        "O DMI The symbol ST02 is displayed and the symbol MO03 is displayed within 5 s",
        "O DMI The symbol ST02 is displayed or the symbol MO03 is displayed",
        "O DMI The symbol ST02 is displayed for 5 s",
        "O DMI The symbol ST02 is displayed within 1.500 s",
        "O DMI The symbol ST02 is not displayed after 5 s",
        "O DMI The symbol ST02 is displayed. It flashes.",
        "O DMI The text message is displayed",
        "O DMI The permitted speed is V_TSR",
        'O RTM The message "Train position report, unless in SB" (NID_MESSAGE=136) is transmitted',
        "O RTM Message 136 (NID_MESSAGE=132) is transmitted",
        "I BTM NOT One balise group message is received",
        "I BTM A telegram with packet 65 (V_TSR=8 (45 km/h)) is received",
        "I BTM A telegram with packet 65 (V_TSR=42 km/h) is received",
        "I BTM A telegram with packet 65 (V_TSR>8) is received",
        'I DMI The driver does not select "Start"',
        'I DMI The driver selects "Start" within 1 s',
        "I RTM The radio link is cut for 10 s",
        "I TIU Desk B is closed",
        "I RTM Message 136 is received",
        'O DMI The text "Fog" is not displayed',
        'O DMI The text message "Trackside malfunction" is displayed',
        "O DMI The symbol ST02 is displayed within 1,500 s",
        "O INT NOT The mode does not change",
        "I BTM A telegram with packet 65 (L_TSR=1.500 m) is received",
        "- - T_NVCONTACT expires",
    ],
)
def test_what_could_be_read_in_two_ways_is_unresolved(tmp_path, step):
    (case,) = imported(tmp_path, as_text(brief("9990500.1", "L1 FS", "FS", [_FIRST, step])))
    assert len(case.unresolved) == 1


@pytest.mark.parametrize("length", ["1,5 km", "1.5 km", "1 500 m"])
def test_a_distance_in_a_packet_is_read_as_it_is_typed(tmp_path, length):
    (entries,) = translated(tmp_path, [f"I BTM A telegram with packet 65 (L_TSR={length}) is received"])
    assert under("do", entries)[0]["balise"]["packets"][0]["L_TSR"] == "1500 m"


def test_a_long_list_of_packets_that_ends_in_nonsense_does_not_hang():
    packets = ", ".join(["packet 65 (Temporary Speed Restriction)"] * 24)
    assert meaning(f"Message 24 with {packets} is received")
    assert not meaning(f"Message 24 with {packets} is mislaid")


def test_a_table_gives_lists_and_names_that_come_twice(tmp_path):
    table = (
        "Step 2: Radio Message 24 (General message)",
        "NID_PACKET|8|68|Track Condition",
        "D_TRACKCOND|15|100 m|-",
        "M_TRACKCOND|4|0100|Radio hole",
        "N_ITER|5|1|-",
        "D_TRACKCOND(k)|15|300|-",
        "L_TRACKCOND(k)|15|FINITE VALUE|-",
        "M_TRACKCOND(k)|4|2 (sound the horn)|-",
        "NID_PACKET|8|76|-",
        "M_MODETEXTDISPLAY|4|FINITE VALUE|-",
        "M_MODETEXTDISPLAY|4|SR|-",
    )
    (entries,) = translated(tmp_path, ["I RTM Message 24 is received"], tables=[table])
    condition, text = under("do", entries)[0]["radio"]["packets"]
    first, second = condition["conditions"]
    assert holds(first, {"D_TRACKCOND": "100 m", "M_TRACKCOND": 4})
    assert holds(second, {"D_TRACKCOND": 300, "M_TRACKCOND": 2})
    assert (text["M_MODETEXTDISPLAY_2"], "M_MODETEXTDISPLAY" in text) == (2, False)


def test_the_examples_of_the_manual_are_understood():
    page = (Path(__file__).parents[2] / "docs" / "import.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|.*", page[page.index("### Inputs") : page.index("### Negation")], re.MULTILINE)
    examples = re.findall("`([^`]+)`", "".join(rows))
    assert len(examples) > 40
    assert [example for example in examples if not meaning(example)] == []
