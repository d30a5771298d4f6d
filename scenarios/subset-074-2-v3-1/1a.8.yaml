# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.8
title: An STM still in CO is shown as not available in SN, until it reports CS
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  The on-board brakes while the STM is not available (SUBSET-035 10.3.3.4), and orders DA once it is. The
  test ends before the STM confirms that.
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.1,
  SUBSET-035 10.2.1.2, SUBSET-035 10.3.3.8]
include: [stm, stm-start-up]
combinations: {L1: SB}
start:
  use: standing-by
  state: CO
  check: {connection: {tiu: established, biu: established, jd: established}}
steps:
  - {step: 1, use: choose-ntc, expect: {use: status-ntc, mode: SB, within: Ts3}}
  - {step: 1, do: {enter: {train_data: {length_m: 200}}}}
  - {step: 2, do: [{press: start}, {use: hold-reports}, {stm_order: {ignore_orders: [7]}}]}
  - step: 2
    do: {acknowledge: ack SN}
    expect: [{use: status-ntc, mode: SN, within: Ts9}, {dmi: {message: ntc_not_available}, within: Ts24}]
  - {step: 2, wait: 10 s}
  - step: 3
    do: {use: request, in: CO, state: CS}
    expect: {use: order, state: CS, within: Ts17, mark: T1}
  - step: 4
    at: T1 + 3 s
    do: {use: let-report}
    expect: {dmi: {no_message: ntc_not_available}, within: Ts25}
always: {dmi: {message: ntc_not_available}, since: step 3, until: step 4}
end: [{stm_state: CS}, {mode: SN}, {dmi: {level_ntc: X}}, {speed: {speed_kmh: 0}}, {train: unchanged}]
