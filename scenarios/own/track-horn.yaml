# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-horn
title: The horn is asked for 4 s before its area, and until the front end has left it
source: own
requirements: [SUBSET-026 3.12.1.2.1.4, SUBSET-026 5.18.9]
combinations: {L1: FS}
start: {speed: 36 km/h}
steps:
  - {step: 1, do: {balise: {packets: [{packet: 68, D_TRACKCOND: 120 m ahead, L_TRACKCOND: 40 m, M_TRACKCOND: 2}]}}}
  - step: 2
    do: {drive: {to: condition - 40 m, front: estimated}}
    expect: {dmi: {shown: TC35}}
  - step: 3
    do: {drive: {to: condition_end, front: estimated}}
    expect: {dmi: {hidden: TC35}}
never: {dmi: {shown: brake}}
end: {mode: FS}
