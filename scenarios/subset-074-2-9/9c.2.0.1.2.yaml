# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 9c.2.0.1.2
title: The failure of an STM in DE is shown and recorded, and brings no brake
source: SUBSET-074-2-9
note: The clauses are those of baseline 2, as the document cites them.
requirements:
  - SUBSET-035 7.4.1.2.2
  - SUBSET-035 7.4.1.2.3
  - SUBSET-035 7.4.1.3.5
  - SUBSET-035 7.4.1.3.6
  - SUBSET-035 7.4.1.6.1
  - SUBSET-035 4.2.1.3
combinations: {L1: FS}
start:
  stm: DE
  check:
    - connection: {control: established}
    - stm: {function: odometer, packets: [8]}
    - {jru: {message: 2}, capture: train, note: Train data has been validated.}
    - train: {sleeping: false}
    - tiu: {service_brake: released, emergency_brake: released}
    - dmi: {no_message: ntc_failed}
steps:
  - step: 1
    do: {stm_order: {fail: true}}
    expect:
      - jru: {message: 14, NID_STMX: X, NID_STMEVENT: 2, packets: [{packet: 15, NID_STMSTATE: FA}]}
      - dmi: {message: ntc_failed}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
  - step: 1
    note: The other STMs still need the odometer.
    wait: 3 s
    expect: {stm: {function: odometer, packets: [8]}, within: 3 s}
never: {tiu: {service_brake: applied, emergency_brake: applied}}
end:
  - speed: {speed_kmh: 0}
  - stm_state: FA
  - mode: unchanged
  - level: unchanged
  - connection: {control: unchanged, tiu: unchanged, biu: unchanged, jd: unchanged}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - train: unchanged
  - tiu: unchanged
  - not_observable: additional data, national values, adhesion, reference time and the DMI connection unchanged
