# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.crossing-closed
title: A train that does not stop for a level crossing is braked, until the crossing is protected
source: own
requirements: [SUBSET-026 3.12.5.2, SUBSET-026 3.12.5.3, SUBSET-026 5.16.1]
combinations: {L2: FS}
start: {speed: 36 km/h}
steps:
  - step: 1
    do:
      radio:
        message: 24
        packets:
          - {packet: 88, NID_LX: 1, D_LX: 300 m ahead, L_LX: 30 m, Q_LXSTATUS: 1, V_LX: 40 km/h, Q_STOPLX: 1, L_STOPLX: 10 m}
    expect:
      - {dmi: {shown: LX01}, within: 25 s}
      - {speed: {target_kmh: 0, target_distance_m: {max: 300}}, within: 25 s}
      - {dmi: {shown: brake}, within: 26 s, lasts: false}
  - {step: 2, do: {drive: stop}}
  - step: 3
    note: Another crossing's status is no news of this one.
    do: {radio: {message: 24, packets: [{packet: 88, NID_LX: 2, D_LX: crossing, L_LX: 30 m, Q_LXSTATUS: 0}]}}
    expect_still: {dmi: {shown: LX01}}
  - step: 4
    do: {radio: {message: 24, packets: [{packet: 88, NID_LX: 1, D_LX: crossing, L_LX: 30 m, Q_LXSTATUS: 0}]}}
    expect: [{dmi: {hidden: LX01}}, {speed: {permitted_kmh: 160}}]
end: {mode: FS}
