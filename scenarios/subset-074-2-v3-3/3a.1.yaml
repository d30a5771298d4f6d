# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.1
title: An announced STM is ordered to HS, and reports it in time
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: running}
steps: [{use: to-hot-standby, within: 5 s, last: 5 s}]
never: {use: order, state: FA}
end: [{use: in-state, state: HS}, {use: still-in-level-1}]
