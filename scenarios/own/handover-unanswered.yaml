# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.handover-unanswered
title: A train that the handing-over RBC does not release repeats its report, and then ends the session itself
source: own
requirements: [SUBSET-026 5.15.4.3, SUBSET-026 5.15.4.4, SUBSET-026 3.5.5.1]
combinations: {L2: FS}
start:
  session: established
  do: {radio: {message: 24, packets: [{packet: 131, D_RBCTR: 50 m ahead, NID_RBC: 8}]}}
steps:
  - step: 1
    do: {drive: {to: handover, front: min_safe_rear}}
    expect: {radio: {rbc: 7, message: 136}}
  - step: 2
    note: The first report may have come up to 6 s before the instant at which it was due.
    expect:
      - {radio: {rbc: 7, message: 136}, since: step 1 + 7 s, by: step 1 + 17 s}
      - {radio: {rbc: 7, message: 136}, since: step 1 + 22 s, by: step 1 + 32 s}
      - {radio: {rbc: 7, message: 136}, since: step 1 + 37 s, by: step 1 + 47 s}
    expect_no: {radio: {rbc: 7, message: 156}, until: step 1 + 52 s}
  - {step: 3, expect: {radio: {rbc: 7, message: 156}, by: step 1 + 62 s}}
end: {mode: FS}
