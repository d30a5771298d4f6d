# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-contact
title: T_NVCONTACT counts from the time stamp of a delayed message, and a new one releases its brake
source: own
requirements: [SUBSET-026 3.16.3.4.1, SUBSET-026 3.14.1.7]
combinations: {L2: FS}
start: {speed: 30 km/h}
steps:
  - step: 1
    do:
      radio: {message: 24, packets: [{packet: 3, T_NVCONTACT: 8, M_NVCONTACT: 1}]}
  - step: 2
    at: T0 + 2 s
    do: [{link: {delay: RTM, by: 4 s}}, {radio: {message: 24}}]
    note: The RBC's estimate of the train's time may lag behind it.
    expect_no: {tiu: {service_brake: applied}, until: step 2 + 6.5 s}
  - {step: 3, expect: {tiu: {service_brake: applied}, by: step 2 + 9.5 s}}
  - {step: 4, do: {radio: {message: 24}}, expect: {tiu: {service_brake: released}}}
end: {mode: FS}
