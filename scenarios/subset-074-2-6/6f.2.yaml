# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6f.2
title: The odometer multicast while the train runs backwards
source: SUBSET-074-2-6
note: >-
  The document lists SL alone, where nothing is displayed. The run in SN makes its check of the speed display.
  It sets no limit for STM-8; 3 s covers the longest period that STM-9 can declare. Speeds are in cm/s.
requirements:
  - SUBSET-035 12.1.1.2
  - SUBSET-035 12.1.1.3
  - SUBSET-035 12.1.1.5
  - SUBSET-035 12.1.1.7
  - SUBSET-035 12.2.1.1
  - SUBSET-035 12.3.1.6
  - SUBSET-035 12.4.1.1
combinations: {LNTC: [SL, SN]}
start:
  stm: DA
  check:
    - {when: {mode: SL}, train: {cab: none, sleeping: true}}
steps:
  - step: 1
    expect:
      - stm: {function: odometer, NID_STM: 255, packets: [{packet: 8, V_MAX: 0, V_EST: 0, V_MIN: 0}]}
        since: power_on
        first: true
        within: Ts9
      - {stm: {function: odometer, NID_STM: 255, packets: [9]}, since: power_on, within: Ts10}
      - stm: {function: odometer, NID_STM: 255, packets: [{packet: 8, V_MAX: 0, V_EST: 0, V_MIN: 0}]}
        within: 3 s
        note: The train has moved since power-on, and stands again.
  - step: 2
    at: T0 + max(Ts9, Ts10, Ts11)
    do: {drive: {speed: -20 m/s, acceleration: 1 m/s2}}
    mark: T1
    expect:
      - stm:
          function: odometer
          NID_STM: 255
          packets:
            - packet: 8
              V_MIN: {max: 0}
              V_EST: {max: 0}
              V_MAX: {max: 0}
        first: true
        within: 3 s
        capture: m3
      - {stm: {function: odometer, NID_STM: 255, packets: [9]}, within: 7 s}
  - step: 3
    at: T1 + 7 s
    note: Below the last speed is below zero too.
    expect:
      - stm:
          function: odometer
          NID_STM: 255
          packets:
            - packet: 8
              V_MIN: {below: m3.V_MIN}
              V_EST: {below: m3.V_EST}
              V_MAX: {below: m3.V_MAX}
              D_EST: {min: D_MIN, max: D_MAX, below: m3.D_EST}
              T_ODO: {above: m3.T_ODO}
            - {packet: 8, V_EST: {min: V_MIN, max: V_MAX}}
        first: true
        within: 3 s
        capture: m4
      - {stm: {function: odometer, NID_STM: 255, packets: [9]}, within: 7 s}
  - step: 4
    at: T1 + 20 s
    expect:
      - stm:
          function: odometer
          NID_STM: 255
          packets:
            - packet: 8
              V_MIN: {below: m4.V_MIN}
              V_EST: {below: m4.V_EST}
              V_MAX: {below: m4.V_MAX}
              D_EST: {min: D_MIN, max: D_MAX, below: m4.D_EST}
              T_ODO: {above: m4.T_ODO}
            - {packet: 8, V_EST: {min: V_MIN, max: V_MAX}}
        first: true
        within: 3 s
        capture: m5
      - {stm: {function: odometer, NID_STM: 255, packets: [9]}, within: 7 s}
  - step: 5
    at: T1 + 27 s
    note: The bounds hold the true speed (SUBSET-035 12.2.1.2, 12.2.1.3). At most 10 s at 20 m/s lie between the two.
    expect:
      - stm:
          function: odometer
          NID_STM: 255
          packets:
            - packet: 8
              V_MIN: {below: 0, max: m5.V_MIN}
              V_EST: {below: 0, max: m5.V_EST}
              V_MAX: {below: 0, max: m5.V_MAX}
              D_EST: {min: D_MIN, max: D_MAX, below: m5.D_EST, near: m5.D_EST, margin: 21000}
              T_ODO: {above: m5.T_ODO}
            - {packet: 8, V_EST: {min: V_MIN, max: V_MAX}, V_MIN: {max: -2000}, V_MAX: {min: -2000}}
        first: true
        within: 3 s
        capture: m6
      - {stm: {function: odometer, NID_STM: 255, packets: [9]}, within: 7 s}
  - step: 5
    expect_still: {speed: {speed_kmh: {near: m6.V_EST, margin: 1, scale: 0.036, absolute: true}}}
    instead:
      - when: {mode: SL}
        waive_part: SUBSET-026 4.7.2
        reason: A sleeping engine displays no speed.
        expect_no: {speed: {speed_kmh: {min: 0}}}
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - stm: {function: odometer, packets: [{packet: 8, D_EST: {min: D_MIN, max: D_MAX}, V_EST: {min: V_MIN, max: V_MAX}}]}
  - stm: {function: odometer, packets: [{packet: 8, V_MIN: {below: 0}, V_EST: {below: 0}, V_MAX: {below: 0}}]}
    since: step 3
  - stm: {function: odometer, packets: [{packet: 8, V_EST: {near: m5.V_EST, margin: 27.8}}]}
    since: step 5
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - stm: {function: odometer, packets: [{packet: 8, V_EST: {below: 0}}]}
  - train: {cab: unchanged}
