# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.8
title: Isolating an STM that has disconnected releases the brake
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.6, SUBSET-035 10.3.3.8,
  SUBSET-035 10.14.1.1]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: running}
steps:
  - use: disconnects
  - step: 4
    at: DA + 15 s
    do: {isolate: X}
    expect:
      - {tiu: {emergency_brake: released}, within: Ts18}
      - {dmi: {no_message: ntc_not_available}, within: 5 s}
end: [{connection: {control: closed}}, {use: in-ntc}]
