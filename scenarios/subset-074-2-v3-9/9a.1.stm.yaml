# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9a.1.stm
title: An STM that is not active obeys the failure order, in every mode
source: SUBSET-074-2-9 v3.1.0
part: 9
under_test: stm
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2]
include: stm
combinations: {L0: [UN, SB], LNTC: [SN, NL], L1: [SR, OS, SL, TR, SH, PS], L2: [FS, LS, PT, RV]}
alternatives: {state: [PO, CO, DE, CS, HS]}
exclude:
  - {mode: [SL, NL, PS], state: [CO, DE, CS, HS]}
  - {mode: [SH, RV, TR], state: [PO, DE, CS, HS]}
  - {mode: SB, state: [PO, CO, CS, HS]}
  - {mode: [SR, OS, SN, PT], state: [PO, CO, DE, HS]}
  - {mode: [FS, LS, UN], state: [PO, CO, DE, CS]}
start: {stm: $state}
steps:
  - {step: 1, do: {use: order, state: FA}, expect: {use: report, state: FA, within: 10 s}}
end: {stm_state: FA}
