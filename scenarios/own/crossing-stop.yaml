# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.crossing-stop
title: A level crossing that needs a stop may be passed, at its speed, after one in the stopping area
source: own
requirements: [SUBSET-026 3.12.5, SUBSET-026 5.16.1, SUBSET-026 5.16.2]
combinations: {L1: FS}
steps:
  - step: 1
    do:
      balise:
        packets:
          - {packet: 88, NID_LX: 1, D_LX: 300 m ahead, L_LX: 30 m, Q_LXSTATUS: 1, V_LX: 20 km/h, Q_STOPLX: 1, L_STOPLX: 170 m}
  - step: 2
    note: A stop in rear of the area changes nothing.
    do: {drive: stop}
    expect_no: {speed: {permitted_kmh: 20}}
  - {step: 3, do: {drive: {to: crossing - 160 m}}}
  - {step: 4, do: {drive: stop}, expect: {speed: {permitted_kmh: 20}}}
  - {step: 5, do: {drive: {speed: 18 km/h}}, wait: 30 s}
  - step: 6
    do: {drive: {to: crossing_end}}
    expect: [{dmi: {hidden: LX01}}, {speed: {permitted_kmh: 160}}]
always: {dmi: {shown: LX01}, since: step 5 + 2 s, until: step 5 + 30 s}
never: {dmi: {shown: brake}}
end: {mode: FS}
