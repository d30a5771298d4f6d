# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.7
title: Entering the level of an isolated STM brings neither brake nor message
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.5, SUBSET-035 10.3.3.8, SUBSET-035 10.14.1.2]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: The document calls the one STM both Z and X.
start: {speed: 36 km/h, unpowered: X, do: {isolate: X}, check: {stm_state: NP}}
steps:
  - step: 1
    do: [{use: immediate-order, levels: {use: ntc}}, {acknowledge: ack LNTC}]
    expect_no:
      - {stm: {function: control}, for: 5 s}
      - {tiu: {emergency_brake: applied, service_brake: applied}, for: 5 s}
      - {dmi: {message: [ntc_failed, ntc_not_available]}, for: 5 s}
end: [{stm_state: NP}, {use: in-ntc}, {use: kept}]
