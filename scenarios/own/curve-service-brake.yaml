# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.curve-service-brake
title: With a long overlap, the service brake alone slows the train for its end of authority
source: own
requirements: [SUBSET-026 3.13.8.4, SUBSET-026 3.13.9.3.3.1, SUBSET-026 3.13.10.4.12]
note: >-
  At 72 km/h ± 2 % the SBD lies 176 to 192 m before the end. A supplier may take any build-up time up to 6.4 s
  (A.3.9.6), so SBI1 lies 176 to 322 m before it.
combinations: {L1: SR}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 12, L_ENDSECTION: 700 m, D_DP: 700 m, V_RELEASEDP: 10 km/h}, 21, 27]}}
    expect: {mode: FS}
  - step: 2
    do:
      - train: {service_brake_mm_s2: 1500, emergency_brake_mm_s2: 1500}
      - drive: {speed: 72 km/h, reach: true}
  - step: 3
    do: {drive: {to: eoa - 322 m, front: estimated}}
    expect: {tiu: {service_brake: applied}, within: 9 s}
  - step: 4
    note: It ends once the train is under the permitted speed.
    expect: {tiu: {service_brake: released}, within: 24 s}
never: {tiu: {emergency_brake: applied}}
