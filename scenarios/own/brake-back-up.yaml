# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.brake-back-up
title: The emergency brake stands in for a failed service brake after an unacknowledged transition
source: own
requirements: [SUBSET-026 3.14.1.2, SUBSET-026 5.10.4.2]
combinations: {L0: UN}
start: {entered_from: L1}
steps:
  - {step: 1, expect: {dmi: {shown: ack L0}}}
  - step: 2
    do: {train: {service_brake_failed: true}}
    expect_no: {tiu: {emergency_brake: applied}, until: T0 + 5 s}
  - step: 3
    expect:
      - {tiu: {emergency_brake: applied}, by: switch + 6 s}
      - {jru: {message: 3, M_BRAKE_COMMAND_STATE: 1}, by: switch + 6.5 s}
end: [{mode: UN}, {dmi: {shown: ack L0}}]
