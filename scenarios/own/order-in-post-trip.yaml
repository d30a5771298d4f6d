# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.order-in-post-trip
title: An immediate level order is rejected in post trip
source: own
requirements: ["SUBSET-026 4.8.4 [5]"]
combinations: {L2: PT}
steps:
  - step: 1
    do: {radio: {message: 24, packets: [{packet: 41, M_LEVELTR: L3}]}}
    expect_no: {level: L3}
end:
  - {mode: PT}
  - {level: L2}
  - when: {srs: 3.6.0}
    note: PT keeps showing the reason for the trip (SUBSET-026 v3.6.0 4.4.14.1.2.1).
    dmi: {message: sr_stop_order}
control:
  - do: {procedure: start}
  - {do: {resend: 1}, expect: {level: L3}}
