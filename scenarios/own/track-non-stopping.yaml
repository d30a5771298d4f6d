# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-non-stopping
title: A non-stopping area is shown while a full service brake would halt the train in it
source: own
requirements: [SUBSET-026 5.18.4]
combinations: {L1: FS}
note: At 18 km/h, any service brake that the curves allow for stops the train in less than 100 m.
start: {speed: 18 km/h}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 68, D_TRACKCOND: 170 m ahead, L_TRACKCOND: 20 m, M_TRACKCOND: 0}]}}
    wait: 5 s
    expect_no: {dmi: {shown: [TC10, TC11]}}
    expect: {dmi: {shown: TC11}, within: 28 s}
  - {step: 2, do: {drive: {to: condition}}, expect: {dmi: {shown: TC10, hidden: TC11}}}
  - step: 3
    note: The train is 200 m long, so it would still stand with its rear in the area.
    do: {drive: {to: condition_end + 100 m, front: exact}}
    expect: {dmi: {hidden: TC10}, within: 29 s}
never: {dmi: {shown: brake}}
end: [{mode: FS}, {dmi: {hidden: TC11}}]
