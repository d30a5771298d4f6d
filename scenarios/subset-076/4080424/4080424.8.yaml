id: "4080424.8"
title: A mode profile from a Euroloop is accepted as infill
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.6.3.2.4
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.4.2
  - SUBSET-026 7.4.2.26
combinations: {L1: [FS, LS]}
alternatives: {profile: [OS, LS, SH]}
exclude: [{mode: LS, profile: LS}]
start: {euroloop: true}
steps:
  - step: 1
    note: The document leaves out packet 136, without which infill has no reference (3.8.4.6.3).
    do: {loop: {packets: [136, 12, 21, 27, {packet: 80, M_MAMODE: $profile}]}}
  - {step: 2, expect: {jru: {message: 7}}}
  - step: 3
    note: The change of mode (feature 4060300), by way of the acknowledgement area.
    do: {drive: {to: ack_area}}
    expect:
      - {dmi: {shown: ack $profile}}
      - {jru: {message: 21, symbols: {ack $profile: 1}}}
    mark: in_area
  - step: 3
    do: {acknowledge: ack $profile}
    expect:
      - {mode: $profile}
      - {jru: {message: 1, M_MODE: $profile}}
      - {dmi: {hidden: ack $profile}}
    mark: acknowledged
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [MO02, MO22]}, when: {profile: OS}}
  - {dmi: {shown: [MO08, MO02]}, when: {profile: LS}}
  - {dmi: {shown: [MO08, MO22]}, when: {profile: SH}}
  - {mode: OS, when: {profile: [LS, SH]}}
  - {mode: SH, when: {profile: [OS, LS]}}
  - {mode: LS, when: {profile: [OS, SH]}, unless: {mode: LS}}
  - {dmi: {shown: ack $profile}, until: in_area}
  - {mode: $profile, until: acknowledged}
always:
  - {level: $level}
end:
  - {mode: $profile}
  - {level: $level}
