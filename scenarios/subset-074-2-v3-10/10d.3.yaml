# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10d.3
title: The message that an STM needs data goes when that STM fails to answer the data view
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.7.3.4, SUBSET-035 10.7.3.5, SUBSET-035 10.8.1.2,
  SUBSET-035 10.8.1.5]
combinations: {L0: UN, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L0, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {use: mission}
steps:
  - {step: 1, use: needs-data}
  - {step: 2, at: T0 + Ts14, use: views}
  - {step: 3, expect: {use: time-out, check: fail-X, after: T1}}
  - {step: 3, expect: {dmi: {no_message: ntc_needs_data}, since: T1 + 8 s, by: T1 + 10 s + Ts19}}
never: {use: fail-X, until: T1 + 9500 ms}
always: {mode: unchanged}
end: [{stm_state: FA}, {use: unchanged}, {train: {isolated_ntc: unchanged}}]
