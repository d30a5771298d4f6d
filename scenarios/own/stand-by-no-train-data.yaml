# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stand-by-no-train-data
title: An authority that comes in stand-by before the train data is not kept
source: own
requirements: ["SUBSET-026 4.8.4 [4]"]
combinations: {L1: SB}
start:
  do:
    - train: {cab: none}
    - train: {cab: a}
    - enter: {driver_id: "1234"}
steps:
  - step: 1
    do: {balise: {packets: [12, 21, 27]}}
    expect: {jru: {message: 6}}
  - step: 2
    do: {enter: {train_data: {}}}
    expect_no: {mode: FS, since: start}
end: {mode: SB}
control:
  - do: {enter: {running_number: 42}}
  - {do: {resend: 1}, expect: {mode: FS}}
