# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.profile-at-train
title: A mode profile at the train changes the mode at once, and brakes 5 s later until acknowledged
source: own
requirements: [SUBSET-026 5.9.2.3, SUBSET-026 5.9.2.4, SUBSET-026 5.19.2.3, SUBSET-026 5.7.2.3]
combinations: {L2: FS}
alternatives: {profile: [OS, LS, SH]}
steps:
  - step: 1
    do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, M_MAMODE: $profile, D_MAMODE: 0}]}}
    expect: [{mode: $profile}, {dmi: {shown: ack $profile}}]
  - {step: 2, wait: 5 s, expect_no: {tiu: {service_brake: applied}}}
  - {step: 3, expect: {tiu: {service_brake: applied}, within: 2.5 s}}
  - {step: 4, do: {acknowledge: ack $profile}, expect: {tiu: {service_brake: released}}}
end: {mode: $profile}
