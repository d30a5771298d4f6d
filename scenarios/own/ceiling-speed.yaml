# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.ceiling-speed
title: Above a ceiling of 40 km/h the service brake comes at 45.5 km/h, and the emergency brake at 47.5
source: own
requirements: [SUBSET-026 3.13.9.2, SUBSET-026 3.13.10.3.3]
combinations: {L1: SR}
alternatives: {brake: [service, emergency]}
start: {speed: 38 km/h}
steps:
  - step: 1
    when: {brake: service}
    do: {drive: {speed: 44 km/h, reach: true}}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
  - step: 2
    when: {brake: service}
    do: {drive: {speed: 46.5 km/h}}
    expect: {tiu: {service_brake: applied}, within: 2.5 s}
    expect_no: {tiu: {emergency_brake: applied}}
  - step: 3
    when: {brake: service}
    note: It ends once the train is back at the ceiling.
    expect: {tiu: {service_brake: released}, within: 7 s}
  - step: 1
    when: {brake: emergency}
    note: The ceiling drops to 30 km/h under a train at 38 km/h.
    do:
      - drive: {speed: 39 km/h, reach: true}
      - balise: {packets: [{packet: 3, V_NVSTFF: 30 km/h}]}
    expect: {tiu: {emergency_brake: applied}}
  - step: 2
    when: {brake: emergency}
    note: It holds under the ceiling, until standstill.
    wait: 8 s
    expect_no: {tiu: {emergency_brake: released}, since: step 2 + 2 s}
  - {step: 3, when: {brake: emergency}, do: {drive: stop}, expect: {tiu: {emergency_brake: released}}}
end: {mode: SR}
