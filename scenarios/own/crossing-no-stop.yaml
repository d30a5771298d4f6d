# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.crossing-no-stop
title: A level crossing that needs no stop is a target at first, and then a speed restriction
source: own
requirements: [SUBSET-026 3.13.9.3.5.11, SUBSET-026 5.16.1, SUBSET-026 5.16.3]
combinations: {L1: FS}
note: The train keeps below the crossing's speed, so the curve to its start never calls for the brake.
start: {speed: 27 km/h}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 88, NID_LX: 1, D_LX: 350 m ahead, L_LX: 30 m, Q_LXSTATUS: 1, V_LX: 30 km/h}]}}
    wait: 3 s
    expect_no: {speed: {permitted_kmh: {max: 35}}}
  - step: 2
    do: {drive: {to: crossing - 35 m}}
    expect_still: [{speed: {permitted_kmh: 30}, for: 7 s}, {dmi: {shown: LX01}, for: 7 s}]
  - step: 3
    do: {drive: {to: crossing_end}}
    expect: [{dmi: {hidden: LX01}}, {speed: {permitted_kmh: 160}}]
never: {dmi: {shown: brake}}
end: {mode: FS}
