"""Lists, choices, other forms of a sentence, and steps that a device need not show."""

import pytest
import yaml

from tests.importer.documents import as_text, brief, imported, run, variants
from tests.importer.test_sentences import _FIRST, holds, pairs, translated, under

SENTENCES = """
The symbols ST02 and MO03 are displayed -> expect: [dmi: {shown: ST02}, dmi: {shown: MO03}]
The DMI shows the symbols "Radio hole", ST02 and MO03 -> expect: [dmi: {shown: TC12}, {}, dmi: {shown: MO03}]
Symbols ST02 and MO03 appear within 4 s. -> expect: [{within: 4 s}, {within: 4 s}]
The symbols ST02 and MO03 are not displayed -> expect_no: [dmi: {shown: ST02}, dmi: {shown: MO03}]
No symbol ST02 or MO03 is displayed for 9 s -> expect_no: [{for: 9 s}, {dmi: {shown: MO03}, for: 9 s}]
Neither message 132 nor message 130 is sent -> expect_no: [radio: {message: 132}, radio: {message: 130}]
The service and emergency brakes are applied -> expect: [tiu: {service_brake: applied}, tiu: {}]
The "Start" and "Shunting" buttons are disabled -> expect: [dmi: {disabled: start}, dmi: {disabled: shunting}]
Messages 136 and 132 are transmitted -> expect: [radio: {message: 136}, radio: {message: 132}]
The on-board remains in level 1 and FS mode -> expect_still: [level: L1, mode: FS]
Message 136 with packet 0 or packet 1 is sent -> expect: [radio: {packets: [[0, 1]]}]
Message 136 with packet 0 or 1 and packet 4 is sent -> expect: [radio: {packets: [[0, 1], 4]}]
No message is sent to the RBC -> expect_no: [radio: {}]
The TSR is stored -> expect: [not_observable: TSR is stored]
NOT The linking information is deleted -> expect: [not_observable: NOT linking information is deleted]
The validation window is open -> expect: [not_observable: validation window is open]
The mode changes from FS to OS -> expect: [mode: OS]
A transition from level 1 to level 2 takes place -> expect: [level: L2]
The on-board performs a transition to SH mode -> expect: [mode: SH]
The on-board trips the train -> expect: [mode: TR]
The on-board does not trip the train -> expect_no: [mode: TR]
NOT The on-board cuts off the traction -> expect_no: [tiu: {traction_cut_off: true}]
The on-board does not command any brake -> expect_no: [brake: applied]
The on-board reports its position to RBC 8 -> expect: [radio: {message: 136, rbc: 8}]
The on-board requests a new MA -> expect: [radio: {message: 132}]
The on-board establishes a communication session with the RBC -> expect: [session: established]
The symbol ST02 is not shown any more -> expect: [dmi: {hidden: ST02}]
The symbol MO11 continues to be displayed -> expect_still: [dmi: {shown: MO11}]
The symbol ST02 will be displayed at the latest after 2 s -> expect: [{dmi: {shown: ST02}, within: 2 s}]
The train comes to a stop -> do: [drive: stop]
The EOA is passed -> do: [drive: {to: eoa}]
The train running number 42 is entered -> do: [enter: {running_number: 42}]
"""


@pytest.mark.parametrize(("sentence", "meaning"), pairs(SENTENCES))
def test_a_sentence_is_understood_whole(tmp_path, sentence, meaning):
    (entries,) = translated(tmp_path, [f"- - {sentence}"])
    ((key, wanted),) = meaning.items()
    assert {name for entry in entries for name in entry} == {"step", key}
    assert all(holds(*pair) for pair in zip(under(key, entries), wanted, strict=True)), entries


@pytest.mark.parametrize(
    "step",
    [
        "O DMI The symbols ST02 or MO03 are displayed",
        "O DMI The symbols ST02 or MO03 are not displayed",
        "O DMI NOT The symbols ST02 and MO03 are displayed",
        "O DMI No symbols ST02 and MO03 are displayed",
        "O DMI The symbol ST02 and no symbol MO03 are displayed",
        "O DMI The symbols ST02 and MO03 or TC12 are displayed",
        "O DMI The symbols ST02 and the like are displayed",
        "O DMI The symbols ST02 and MO03 are displayed after 5 s",
        "O DMI The DMI does not show the symbols ST02 and MO03 together",
        "O RTM Messages 136 and 132 with packet 4 are sent",
        "O RTM Message 136 with packet 0 or packet 1 (M_MODE=TR) is sent",
        "O RTM Message 136 with packet 0 and packet 4 or packet 5 is sent",
        "O RTM A message is sent",
        "O STM No message is sent",
        "I RTM Messages 24 and 16 are received",
        "I RTM Message 24 with packet 65 or packet 66 is received",
        "I BTM A telegram with packet 65 or packet 66 is received",
        "O INT The mode changes from SR to OS",
        "O INT The mode changes from level 1 to OS",
        "O INT The TSR is stored for 5 s",
    ],
)
def test_what_is_open_to_doubt_stays_unresolved(tmp_path, step):
    (case,) = imported(tmp_path, as_text(brief("9990500.1", "L1 FS", "FS", [_FIRST, step])))
    assert len(case.unresolved) == 1, yaml.safe_load(case.text)["steps"]


def statuses(folder, steps, device=None, combination="L1 FS", end="FS"):
    (case,) = imported(folder, as_text(brief("9990500.1", combination, end, steps)))
    assert case.unresolved == []
    (result,) = run(variants(case), device)
    return result.verdict, [step.status for step in result.steps]


@pytest.mark.parametrize(
    ("device", "menu", "verdict", "status"),
    [
        (None, "Special", "pass", "waived"),
        ("menus", "Special", "pass", "pass"),
        ("menus", "Main", "fail", "fail"),
    ],
)
def test_a_menu_is_asked_only_of_a_dmi_that_has_menus(tmp_path, device, menu, verdict, status):
    steps = ['I DMI The driver opens the "Special" menu', f'O DMI The "{menu}" window is displayed']
    assert statuses(tmp_path, steps, device) == (verdict, ["pass", status])


def test_stored_data_is_counted_as_waived_and_the_later_steps_run(tmp_path):
    steps = [
        "I BTM A telegram with packet 65 is received",
        "O INT The TSR is stored",
        "O DMI TR mode is displayed",
    ]
    assert statuses(tmp_path, steps) == ("fail", ["pass", "waived", "fail"])


def test_any_message_breaks_a_silence_and_either_packet_meets_a_choice(tmp_path):
    stop, silence = "I RTM Message 16 is received", "O RTM No message is sent"
    report = "O RTM Message 136 with packet 1 (M_MODE=TR) or packet 0 (M_MODE=TR) is sent"
    assert statuses(tmp_path, [stop, report, silence], None, "L2 FS", "TR") == (
        "fail",
        ["pass", "pass", "fail"],
    )
    assert statuses(tmp_path, ["- - 5 s elapse", silence], None, "L2 FS") == ("pass", ["pass", "pass"])
