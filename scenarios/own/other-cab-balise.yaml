# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.other-cab-balise
title: After a change to cab B, only the packets for the new direction count
source: own
requirements: [SUBSET-026 3.6.1.5, SUBSET-026 3.6.3.1.3]
combinations: {L0: UN}
steps:
  - {step: 1, do: {train: {cab: none}}, expect: {mode: SB}}
  - step: 2
    do: [{train: {cab: b}}, {procedure: start_of_mission}, {procedure: start}]
    expect: {mode: UN}
  - step: 3
    note: Cab B passes the group in its reverse direction.
    do:
      balise:
        telegrams:
          - packets: [{packet: 72, X_TEXT: For cab B}]
          - packets: [{packet: 72, Q_DIR: 1, X_TEXT: For cab A}]
    expect: {dmi: {text: For cab B}}
    expect_no: {dmi: {text: For cab A}}
end: {mode: UN}
