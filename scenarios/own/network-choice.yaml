# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.network-choice
title: Start of mission says that no network is registered, and goes on once the driver has chosen one
source: own
requirements: [SUBSET-026 5.4.3.2 D7, SUBSET-026 5.4.3.2 A29, SUBSET-026 5.4.3.2 S3, SUBSET-026 3.5.6.1 b]
combinations: {L2: SB}
steps:
  - {step: 1, do: {train: {cab: none}}, wait: 10 s}
  - {step: 2, do: {networks: []}, wait: 60 s}
  - step: 3
    note: SRS 3.6.0 first waits 40 s for a registration.
    do: [{train: {cab: a}}, {enter: {driver_id: "1234"}}]
    expect: {dmi: {message: network_registration_failed}, within: 45 s, lasts: false}
    expect_no: {radio: {event: connect}}
  - step: 4
    do: [{networks: [0x20801F]}, {enter: {radio_network: 0x20801F}}]
    expect:
      - {jru: {message: 24, NID_MN: 0x20801F}, when: {srs: 3.4.0}}
      - {jru: {message: 48, NID_MN: 0x20801F}, when: {srs: 3.6.0}}
      - {dmi: {enabled: short_number}, within: 45 s}
  - step: 5
    note: A new network makes the RBC contact unknown.
    expect_no: {dmi: {enabled: last_rbc}, since: step 4 + 3 s, until: step 4 + 50 s}
  - step: 6
    do: {enter: {rbc_contact: {nid_c: 352, nid_rbc: 7, nid_radio: 0x4711FFFFFFFFFFFF}}}
    expect: {radio: {message: 157}, within: 10 s}
