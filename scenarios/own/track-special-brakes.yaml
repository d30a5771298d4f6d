# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-special-brakes
title: Each special brake is shown as inhibited until the rear of the train has left the area
source: own
requirements: [SUBSET-026 3.12.1.2.1, SUBSET-026 5.18.7]
combinations: {L1: FS}
alternatives: {kind: [6, 7, 8, 10]}
start: {speed: 36 km/h}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 68, D_TRACKCOND: 200 m ahead, L_TRACKCOND: 20 m, M_TRACKCOND: $kind}]}}
    expect:
      - {when: {kind: 6}, dmi: {shown: TC17 or TC18}, within: 20 s}
      - {when: {kind: [7, 10]}, dmi: {shown: TC15 or TC16}, within: 20 s}
      - {when: {kind: 8}, dmi: {shown: TC13 or TC14}, within: 20 s}
  - step: 2
    note: By then the max safe front end has been in the area for 1.5 s.
    do: {drive: {to: condition + 5 m, front: exact}}
  - step: 3
    wait: 18 s
    expect_still:
      - {when: {kind: 6}, dmi: {shown: TC17, hidden: TC18}}
      - {when: {kind: [7, 10]}, dmi: {shown: TC15, hidden: TC16}}
      - {when: {kind: 8}, dmi: {shown: TC13, hidden: TC14}}
  - step: 4
    do: {drive: {to: condition_end}}
    expect: {dmi: {hidden: [TC13, TC15, TC17]}}
  - {step: 5, wait: 14 s}
never: [{dmi: {shown: brake}}, {tiu: {pantograph: lowered, main_switch: open}}]
end: [{mode: FS}, {dmi: {hidden: [TC14, TC16, TC18]}}, {tiu: unchanged}]
