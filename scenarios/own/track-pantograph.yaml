# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-pantograph
title: The driver is told to lower the pantograph before a powerless section, and to raise it after
source: own
requirements: [SUBSET-026 3.12.1.2.1, SUBSET-026 5.18.2]
combinations: {L1: FS, L2: [FS, OS]}
note: The device chooses how early it announces, and whether the train or the driver acts.
start: {speed: 18 km/h}
steps:
  - step: 1
    do:
      - when: {level: L1}
        balise: {packets: [{packet: 68, D_TRACKCOND: 150 m ahead, L_TRACKCOND: 100 m, M_TRACKCOND: 3}]}
      - when: {level: L2}
        radio: {message: 24, packets: [{packet: 68, D_TRACKCOND: 150 m ahead, L_TRACKCOND: 100 m, M_TRACKCOND: 3}]}
    expect: {dmi: {shown: TC02 or TC03}, within: 29.5 s}
  - step: 2
    do: {drive: {to: condition}}
    expect: {dmi: {shown: TC01, hidden: TC02 or TC03}}
  - step: 3
    do: {drive: {to: condition_end, front: min_safe}}
    expect: {dmi: {shown: TC04 or TC05, hidden: TC01}}
  - step: 4
    note: The train runs 25 m in the 5 s for which the symbol stays.
    do: {drive: {to: condition_end + 25 m}}
    expect: {dmi: {hidden: TC04 or TC05}}
never: {dmi: {shown: brake}}
end: [{mode: unchanged}, {dmi: {hidden: [TC01, TC02, TC03]}}, {tiu: {pantograph: lifted}}]
