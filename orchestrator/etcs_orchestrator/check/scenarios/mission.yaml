id: check.mission
title: Driver ID, level and train data are entered, and the train starts
note: >-
  The lab's driver goes by the display alone. Send a display frame at each change, with the open window, the
  enabled buttons, the symbols of level and mode, and in awaiting_ack the symbol that asks for an
  acknowledgement. Pass each driver frame on to the device. Once the mission has started, release the brakes
  in train_commands. While the device works on its own, set due_ms. In levels 2 and 3,
  start of mission also needs the radio.
combinations: {L1: SR, L0: UN, L2: SR, L3: SR}
steps:
  - step: 1
    note: Display.symbols must hold all that is shown, such as LE03 and MO09, and not only what has changed.
    wait: 1 s
    expect_still: {dmi: {shown: [level $level, mode $mode]}}
