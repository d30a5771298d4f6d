# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.curve-speed-target
title: The train is braked in time for a lower speed ahead
source: own
requirements: [SUBSET-026 3.13.8.2.1, SUBSET-026 3.13.8.3.1, SUBSET-026 3.13.10.4.10]
note: >-
  Each target is 40 km/h at 450 m from the group. Its EBD has 47.5 km/h there, and the brake takes 6.63 s to build up,
  so at 72 km/h ± 2 % the EBI lies 283 to 312 m before it.
combinations: {L1: FS}
alternatives: {target: [static, temporary, limit]}
start: {national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}}
steps:
  - {step: 1, do: {drive: {speed: 72 km/h, acceleration: 2 m/s2, reach: true}}, wait: 3 s}
  - step: 2
    do:
      - when: {target: static}
        balise:
          packets:
            - 12
            - 21
            - packet: 27
              speeds:
                - {D_STATIC: 0}
                - {D_STATIC: 450 m, V_STATIC: 40 km/h}
                - {D_STATIC: 4000 m, V_STATIC: 127}
      - when: {target: temporary}
        balise: {packets: [12, 21, 27, {packet: 65, D_TSR: 450 m, L_TSR: 200 m, V_TSR: 40 km/h}]}
      - when: {target: limit}
        balise: {packets: [{packet: 12, L_ENDSECTION: 450 m, V_LOA: 40 km/h}, 21, 27]}
  - step: 3
    do:
      - {unless: {target: limit}, drive: {to: eoa - 2862 m, front: max_safe}}
      - {when: {target: limit}, drive: {to: eoa - 312 m, front: max_safe}}
    expect:
      - {tiu: {emergency_brake: applied}, within: 3 s}
      - {speed: {status: intervention, target_kmh: 40}, within: 3 s}
  - step: 4
    note: In place of the service brake, it may end at the target speed; at the EBI it lasts until standstill.
    expect: {tiu: {emergency_brake: released}, within: 25 s}
end: {mode: FS}
