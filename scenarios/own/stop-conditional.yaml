# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stop-conditional
title: A conditional emergency stop is rejected behind the train; ahead of it, it is the new end of authority
source: own
requirements: [SUBSET-026 3.10.2.2]
combinations: {L2: FS}
start:
  do: [{drive: {to: 15 m ahead}}, {drive: stop}]
steps:
  - step: 1
    do: {radio: {message: 15, NID_EM: 1, D_EMERGENCYSTOP: 0}}
    expect: {radio: {message: 147, NID_EM: 1, Q_EMERGENCYSTOP: 3}}
  - step: 2
    do: {radio: {message: 15, NID_EM: 2, D_EMERGENCYSTOP: 20 m ahead}}
    expect: {radio: {message: 147, NID_EM: 2, Q_EMERGENCYSTOP: 0}}
  - step: 3
    note: A braking curve or, at the latest, the trip brings a brake. That of a curve may be revoked (3.13.10.4).
    do: {drive: {speed: 18 km/h}}
    expect: {dmi: {shown: brake}, within: 13 s, lasts: false}
