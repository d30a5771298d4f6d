# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.1.stm
title: An STM in CS obeys the order to DA in a non-leading engine
source: SUBSET-074-2-1 v3.1.0
part: 1
under_test: stm
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2, SUBSET-035 9.3.1.4]
include: stm
combinations: {L1: NL}
start: {stm: CS}
steps:
  - step: 1
    do:
      stm:
        packets: [{packet: 5, M_LEVEL: LNTC, NID_NTC: X, M_MODESTM: NL}, {packet: 14, NID_STMSTATEORDER: DA}]
    expect: {use: report, state: DA, within: 5 s}
end: {stm_state: DA}
