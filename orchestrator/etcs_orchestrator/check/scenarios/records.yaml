id: check.records
title: Level, mode, telegrams, symbols, brakes and the driver's actions are recorded
note: >-
  Send each SUBSET-027 message as one jru frame, starting with NID_MESSAGE. The lab reads the level and the
  mode from the header of every record. If the device has no recorder yet, set `recorder: false` in the
  device profile.
combinations: {L1: SR, L2: SR, L3: SR}
steps:
  - step: 1
    note: Record each telegram in message 6, bit for bit (SUBSET-027 4.2.4.6).
    do: {balise: {packets: [{packet: 137, Q_SRSTOP: 0}]}}
    expect: {jru: {message: 6}}
  - step: 2
    note: Record message 1 at each change of mode or level (SUBSET-027 4.2.4.1).
    expect: {jru: {message: 1, M_MODE: TR}}
  - step: 3
    note: Record message 3 whenever the emergency brake command changes (SUBSET-027 4.2.4.3).
    expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 1}}
  - step: 4
    note: Record message 21 whenever a symbol comes or goes (SUBSET-027 4.2.4.21).
    expect: {jru: {message: 21, symbols: {mode TR: 1}}, lasts: false}
  - step: 5
    note: >-
      At standstill, show MO05 and name it in Display.awaiting_ack. Record its acknowledgement, like each
      action of the driver, in message 11 (SUBSET-027 4.2.4.11).
    do: {drive: stop}
  - step: 5
    do: {acknowledge: ack TR}
    expect: {jru: {message: 11}}
