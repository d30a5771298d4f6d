# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.eoa-trip
title: Passing the end of authority trips the train, by the antenna in level 1 and the front end in level 2
source: own
requirements: ["SUBSET-026 4.6.3 [12]", "SUBSET-026 4.6.3 [16]", SUBSET-041 5.2.1.13]
combinations: {L1: FS, L2: FS}
note: A limit of authority, so that no braking curve stops the train short of it.
steps:
  - step: 1
    do:
      - {when: {level: L1}, balise: {packets: [{packet: 12, V_LOA: 40 km/h, L_ENDSECTION: 25 m}]}}
      - {when: {level: L2}, radio: {message: 3, packets: [{packet: 15, V_LOA: 40 km/h, L_ENDSECTION: 25 m ahead}]}}
  - step: 2
    do: {drive: {to: eoa}}
    expect: [{tiu: {emergency_brake: applied}, within: 1 s}, {mode: TR}]
