# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.start-of-mission-stuck
title: The driver can go on when a session times out before the RBC has answered message 157
source: own
requirements: [SUBSET-026 5.4.5.1, SUBSET-026 3.5.4.2.1]
combinations: {L1: SB}
steps:
  - {step: 1, do: [{rbc: {withhold: [41]}}, {power: {on: false}}], wait: 2 s}
  - {step: 2, do: {power: {on: true}}, wait: 2 s}
  - step: 3
    do:
      - enter: {driver_id: "1234"}
      - enter: {level: {level: l2}}
      - enter: {rbc_contact: {nid_c: 426, nid_rbc: 1, nid_radio: "1"}}
    expect: {radio: {message: 157}, within: 5 s}
  - {step: 4, do: {link: {cut: RTM}}, wait: 310 s}
  - {step: 5, do: [{rbc: {release: [41]}}, {link: {restore: RTM}}], wait: 60 s}
end: [{dmi: {enabled: train_data}}]
