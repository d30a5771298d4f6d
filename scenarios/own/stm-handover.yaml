# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stm-handover
title: A national trip delays the change from STM X to STM Y, under the emergency brake
source: own
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.3]
combinations: {LNTC: SN}
start:
  stm: DA
  stms: 2
  do: {stm_order: {national_trip: true}}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 41, M_LEVELTR: LNTC, NID_NTC: Y}]}}
    expect:
      - stm: {packets: [{packet: 14, NID_STMSTATEORDER: C-CS}]}
      - tiu: {emergency_brake: applied}
  - step: 2
    note: Longer than the time-out, which each report of the trip puts off.
    wait: 15 s
    expect_no:
      - stm: {ntc: Y, packets: [{packet: 14, NID_STMSTATEORDER: DA}]}
      - stm: {packets: [{packet: 14, NID_STMSTATEORDER: FA}]}
  - step: 3
    expect_still: {tiu: {emergency_brake: applied}, for: 1 s}
  - step: 4
    do: {stm_order: {national_trip: false}}
    expect:
      - stm: {ntc: Y, packets: [{packet: 14, NID_STMSTATEORDER: DA}]}
      - tiu: {emergency_brake: released}
end: [{stm_state: CS}, {mode: unchanged}, {dmi: {level_ntc: Y}}]
