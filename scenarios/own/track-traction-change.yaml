# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-traction-change
title: A change of traction system is announced, and the new system is shown behind it
source: own
requirements: [SUBSET-026 3.12.1.2.1, SUBSET-026 5.18.10]
combinations: {L1: FS}
start: {speed: 36 km/h}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 39, D_TRACTION: 200 m ahead, M_VOLTAGE: 2, NID_CTRACTION: 5}]}}
    expect: {dmi: {shown: TC27 or TC28}, within: 20 s}
  - step: 2
    note: By then the max safe front end has been in the area for 1.5 s.
    do: {drive: {to: condition + 5 m, front: exact}}
  - {step: 3, wait: 20 s, expect_still: {dmi: {shown: TC27, hidden: TC28}}}
  - {step: 4, do: {drive: {to: condition_end + 50 m}}, expect: {dmi: {hidden: TC27}}}
never: {dmi: {shown: brake}}
end: {mode: FS}
