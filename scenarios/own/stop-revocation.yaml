# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stop-revocation
title: Only a revocation with its number lifts an emergency stop
source: own
requirements: [SUBSET-026 3.10.3.3, "SUBSET-026 4.8.3 [5]"]
combinations: {L2: FS}
steps:
  - {step: 1, do: {radio: {message: 15, NID_EM: 1}}, expect: {radio: {message: 147, NID_EM: 1}}}
  - {step: 2, do: {radio: {message: 18, NID_EM: 2}}}
  - step: 3
    do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, D_MAMODE: 0}]}}
    expect_no: {mode: OS}
control:
  - {do: [{radio: {message: 18, NID_EM: 1}}, {resend: 3}], expect: {mode: OS}}
