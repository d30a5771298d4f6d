# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.3.stm
title: An STM closes the connection to an on-board with another version
source: SUBSET-074-2-2 v3.1.0
part: 2
under_test: stm
requirements: [SUBSET-035 7.1.1.2, SUBSET-035 7.1.2.1, SUBSET-035 7.1.2.3, SUBSET-035 7.1.2.4,
  SUBSET-035 8.2.1.3, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.3]
include: [stm, stm-start-up]
combinations: {L1: SH}
alternatives: {major: [3, 5]}
start: {unpowered: X}
steps:
  - {step: 1, use: switch-on}
  - step: 2
    at: Opened + 0.5 s
    do: {stm: {packets: [{packet: 1, N_VERMAJOR: $major, N_VERMINOR: 0}]}}
    expect: {stm: {function: control, event: close, final: true}, within: Ts4}
never: {stm: {packets: [181]}}
end: [{stm_state: [PO, FA]}, {use: no-connections}]
