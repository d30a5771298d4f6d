# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.post-trip-recognition
title: An authority is rejected in post trip until the RBC has recognised the exit from trip
source: own
requirements: ["SUBSET-026 4.8.4 [1]"]
combinations: {L2: PT}
start:
  mode: TR
  do: [{rbc: {withhold: [6]}}, {acknowledge: ack TR}]
steps:
  - step: 1
    do: {radio: {message: 3, packets: [15, 21, 27]}}
    expect_no: {mode: FS}
end: {mode: PT}
control:
  - {do: [{rbc: {release: [6]}}, {resend: 1}], expect: {mode: FS}}
