# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.train-data-input
title: A change of train data from the train counts at once, after a stop, or after validation
source: own
requirements: [SUBSET-026 5.17.2.2, SUBSET-026 3.14.1.7.2, SUBSET-026 3.18.3.4]
combinations: {L2: FS}
alternatives: {change: [length, axle_load, to_validate]}
start: {speed: 40 km/h}
steps:
  - step: 1
    when: {change: length}
    do: {train: {train_data: {length_m: 150}}}
    expect:
      - {dmi: {message: train_data_changed}, lasts: false}
      - jru: {message: 2, L_TRAIN: 150}
      - radio: {message: 129, packets: [{packet: 11, L_TRAIN: 150}]}
    expect_no: {dmi: {shown: brake}}
  - step: 1
    unless: {change: length}
    do:
      - {train: {train_data: {m_axleloadcat: 7}}, when: {change: axle_load}}
      - {train: {train_data: {length_m: 150, needs_validation: true}}, when: {change: to_validate}}
    expect: [{tiu: {service_brake: applied}}, {dmi: {message: train_data_changed}}]
    expect_no: {radio: {message: 129}}
  - step: 2
    unless: {change: length}
    do: {drive: stop}
    wait: 5 s
    expect_no: [{tiu: {service_brake: released}}, {radio: {message: 129}}]
  - step: 3
    unless: {change: length}
    do: {acknowledge: ST01}
    expect:
      - tiu: {service_brake: released}
      - {radio: {message: 129, packets: [{packet: 11, M_AXLELOADCAT: 7}]}, when: {change: axle_load}}
      - {dmi: {window: train_data}, within: 3 s, when: {change: to_validate}}
    expect_no: {radio: {message: 129}, when: {change: to_validate}}
  - step: 4
    when: {change: to_validate}
    do: {enter: {revalidate: true}}
    expect: {radio: {message: 129, packets: [{packet: 11, L_TRAIN: 150}]}}
