# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.cold-movement
title: Position, level and RBC contact are valid after a power-off only if the train has not moved
source: own
requirements: [SUBSET-026 3.15.8.2, SUBSET-026 4.11.1.1, SUBSET-026 5.4.3.2 D2, SUBSET-027 4.2.4.15]
combinations: {L2: SB}
alternatives: {movement: [none, detected]}
steps:
  - {step: 1, do: {power: {on: false}}, wait: 2 s}
  - step: 2
    when: {movement: detected}
    do:
      - train: {emergency_brake_failed: true}
      - drive: {speed: 5 km/h, towed: true}
    wait: 30 s
  - step: 2
    when: {movement: detected}
    do: [{drive: stop}, {train: {emergency_brake_failed: false}}]
  - step: 3
    do: {power: {on: true, cold_movement: $movement}}
    expect:
      - {jru: {message: 15, M_COLD_MVT: 0}, when: {movement: none}}
      - {jru: {message: 15, M_COLD_MVT: 1}, when: {movement: detected}}
  - step: 4
    note: The mobile gets time to register, counted from the end of the start-up.
    do: {train: {direction: neutral}}
    wait: 45 s
  - step: 5
    do: {enter: {driver_id: "1234"}}
    expect:
      - {radio: {message: 157, Q_STATUS: 1}, within: 10 s, when: {movement: none}}
      - {dmi: {window: level}, within: 3 s, when: {movement: detected}}
    expect_no: {radio: {event: connect}, when: {movement: detected}}
