# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-hole-contact
title: T_NVCONTACT does not run in a radio hole, and starts afresh at its end
source: own
requirements: [SUBSET-026 3.16.3.4.1.3, SUBSET-026 5.18.5.2]
combinations: {L2: FS}
start: {speed: 36 km/h}
steps:
  - step: 1
    do:
      radio:
        message: 24
        packets:
          - {packet: 3, T_NVCONTACT: 15, M_NVCONTACT: 1}
          - {packet: 68, D_TRACKCOND: 80 m ahead, L_TRACKCOND: 150 m, M_TRACKCOND: 4}
  - {step: 2, do: {drive: {to: condition}}, expect: {dmi: {shown: TC12}}}
  - step: 3
    note: The standard does not say which front end counts. Each is within 45 m, or 4.5 s, of the true one.
    do: {drive: {to: condition_end, front: exact}}
    wait: 10.5 s
    expect: {tiu: {service_brake: applied}, within: 10.5 s}
never: {dmi: {shown: brake}, until: step 3 + 10.5 s}
end: {mode: FS}
