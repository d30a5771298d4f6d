# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.override-timer
title: Override leads to SR, deletes the authority, and ends after T_NVOVTRP
source: own
requirements: [SUBSET-026 5.8.3.1, SUBSET-026 5.8.4.1 a, SUBSET-026 4.10]
combinations: {L1: FS}
start:
  national_values: {T_NVOVTRP: 4}
steps:
  - {step: 1, do: {press: override}, expect: [{mode: SR}, {dmi: {shown: override}}]}
  - step: 2
    wait: 4 s
    expect_no: {dmi: {hidden: override}, since: step 1 + 1.5 s}
    expect: {dmi: {hidden: override}}
end: {mode: SR}
