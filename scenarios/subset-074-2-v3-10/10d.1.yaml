# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10d.1
title: The message that an STM needs data goes when the driver opens the train data
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.7.3.4, SUBSET-035 10.7.3.5]
combinations: {L1: FS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {use: mission}
steps:
  - {step: 1, use: needs-data}
  - {step: 2, at: T0 + Ts14, do: {press: train_data}, expect: {dmi: {no_message: ntc_needs_data}, within: Ts15}}
never: {use: failure}
always: {mode: unchanged}
end: [{stm_state: unchanged}, {use: unchanged}, {train: {isolated_ntc: unchanged}}]
