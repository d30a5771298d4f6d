# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.curve-stm-speed
title: The train is braked in time for the speed that an STM asks at or before its border
source: own
requirements: [SUBSET-035 10.12.1.1, SUBSET-035 10.12.1.4, SUBSET-026 3.11.2.2, SUBSET-026 3.13.8.2.1]
note: >-
  At 72 km/h ± 2 % the EBI for 40 km/h lies 283 to 312 m before the restriction. The maximum speed starts at the
  border, and the system speed 150 m before it.
combinations: {L1: FS}
alternatives: {speed: [maximum, system]}
start: {stms: 1, national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}}
steps:
  - {step: 1, do: {drive: {speed: 72 km/h, acceleration: 2 m/s2, reach: true}}}
  - step: 2
    do: {balise: {packets: [12, {packet: 41, M_LEVELTR: LNTC, D_LEVELTR: 700 m}]}}
    expect: {stm: {packets: [{packet: 14, NID_STMSTATEORDER: HS}]}}
  - {step: 2, expect: {stm_state: HS, within: 3 s}}
  - step: 3
    do:
      - {when: {speed: maximum}, stm: {packets: [{packet: 15, NID_STMSTATE: HS}, {packet: 16, V_STMMAX: 40 km/h}]}}
      - when: {speed: system}
        stm: {packets: [{packet: 15, NID_STMSTATE: HS}, {packet: 17, V_STMSYS: 40 km/h, D_STMSYS: 15}]}
  - step: 4
    do:
      - {when: {speed: maximum}, drive: {to: border - 312 m, front: max_safe}}
      - {when: {speed: system}, drive: {to: border - 462 m, front: max_safe}}
    expect:
      - {tiu: {emergency_brake: applied}, within: 3 s}
      - {speed: {status: intervention, target_kmh: 40}, within: 3 s}
