# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.1
title: A non-leading engine changes to level NTC, and its STM goes from CS to DA
source: SUBSET-074-2-1 v3.1.0
part: 1
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.1,
  SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1]
include: [stm, stm-start-up]
combinations: {L1: SB}
start:
  use: standing-by
  do: [{use: close-dmi}, {train: {non_leading: true}}, {use: hold-reports}]
steps:
  - {step: 1, do: {press: non_leading}, expect: {use: status, level: L1, mode: NL, within: Ts4}}
  - step: 2
    at: step 1 + 3 s
    use: choose-ntc
    expect: [{use: status-ntc, mode: NL, within: Ts3}, {use: order, state: DA, within: Ts3, mark: Activate}]
  - {step: 3, at: Activate + 4 s, do: {stm_order: {release: [15]}}, expect_no: {use: undisturbed}}
  - step: 4
    at: Activate + 4.5 s
    do: {stm_order: {reconnect: true}}
    expect: {connection: {dmi: established}}
  - {step: 5, at: Activate + 5 s, do: {use: objects-request}, instead: {use: no-picture}}
  - {step: 5, expect: {use: objects-shown}}
never: {use: order, state: FA}
end:
  - stm_state: DA
  - mode: NL
  - level: LNTC
  - connection: {dmi: established}
  - use: objects-shown
  - train: unchanged
