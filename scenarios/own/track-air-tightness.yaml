# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-air-tightness
title: The air intake is closed for an area, until the rear of the train has left it
source: own
requirements: [SUBSET-026 3.12.1.2.1, SUBSET-026 5.18.6]
combinations: {L1: FS}
start: {speed: 36 km/h}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 68, D_TRACKCOND: 200 m ahead, L_TRACKCOND: 50 m, M_TRACKCOND: 5}]}}
    expect: {dmi: {shown: TC19 or TC21}, within: 20 s}
  - step: 2
    note: By then the max safe front end has been in the area for 1.5 s.
    do: {drive: {to: condition + 5 m, front: exact}}
  - {step: 3, wait: 20 s, expect_still: {dmi: {shown: TC19, hidden: TC21}}}
  - step: 4
    do: {drive: {to: condition_end}}
    expect: {dmi: {shown: TC20 or TC22, hidden: TC19}}
  - step: 5
    do: {drive: {to: condition_end + 50 m}}
    expect: {dmi: {hidden: TC20 or TC22}}
never: [{dmi: {shown: brake}}, {tiu: {pantograph: lowered, main_switch: open}}]
end: [{mode: FS}, {tiu: {air_flaps: open}}]
