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
    note: Step 1 is the earliest instant for the first report, and the widest confidence interval makes it 7 s later.
    expect:
      - {radio: {rbc: 7, message: 136}, since: step 1 + 13.5 s, by: step 1 + 23.5 s}
      - {radio: {rbc: 7, message: 136}, since: step 1 + 28.5 s, by: step 1 + 38.5 s}
      - {radio: {rbc: 7, message: 136}, since: step 1 + 43.5 s, by: step 1 + 53.5 s}
    expect_no: {radio: {rbc: 7, message: 156}, until: step 1 + 58.5 s}
  - {step: 3, expect: {radio: {rbc: 7, message: 156}, by: step 1 + 68.5 s}}
end: {mode: FS}
