# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.end-section-timer
title: The authority is cut back to the train when the end section's timer runs out
source: own
requirements: [SUBSET-026 3.8.4.1.2]
combinations: {L1: FS}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 12, Q_ENDTIMER: 1, T_ENDTIMER: 2, D_ENDTIMERSTARTLOC: 2965 m}]}}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
  - step: 2
    note: The timer starts at 35 m. Then a braking curve or the trip brings the emergency brake.
    expect: {tiu: {emergency_brake: applied}, within: 14 s}
