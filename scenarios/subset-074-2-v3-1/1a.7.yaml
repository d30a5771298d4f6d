# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.7
title: An STM in CO goes through CS to DA once the engine is non-leading
source: SUBSET-074-2-1 v3.1.0
part: 1
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.1,
  SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1,
  SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.1]
include: [stm, stm-start-up]
combinations: {L1: SB}
start:
  use: standing-by
  state: CO
  look_up: {X: X}
  do: [{use: close-dmi}, {train: {non_leading: true}}, {use: hold-reports}]
steps:
  - {step: 1, use: choose-ntc}
  - {step: 2, expect: {use: status-ntc, mode: SB, within: Ts3}}
  - step: 3
    at: step 1 + 10 s
    do: {press: non_leading}
    expect: {use: status-ntc, mode: NL, within: Ts3, mark: Led}
  - step: 4
    at: Led + 1 s
    do: {use: request, in: CO, state: CS}
    expect: {use: order, state: CS, within: Ts17, mark: T1}
  - step: 5
    at: T1 + 8 s
    do: {use: let-report}
    expect: {use: order, state: DA, within: Ts15, mark: T2}
  - {step: 6, at: T2 + 4 s, do: {stm_order: {release: [15]}}, expect_no: {use: undisturbed}}
  - step: 7
    at: T2 + 4.5 s
    do: {stm_order: {reconnect: true}}
    expect: {connection: {dmi: established}}
  - {step: 8, at: T2 + 6 s, do: {use: objects-request}, instead: {use: no-picture}}
  - {step: 8, expect: {use: objects-shown}}
never: {use: order, state: FA}
end:
  - stm_state: DA
  - mode: NL
  - level: LNTC
  - connection: {dmi: established}
  - use: objects-shown
  - train: unchanged
