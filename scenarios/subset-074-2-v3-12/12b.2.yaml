# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12b.2
title: Selecting shunting during a national trip gives TR, and the STM is ordered to CS
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
note: >-
  TR commands the emergency brake, so the brakes' status at the end is read as whether they are available.
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.13.1.1, SUBSET-026 4.6.3]
combinations: {LNTC: SN}
start: {use: at-start-unbraked, stm: DA, do: {use: silenced}, check: {connection: {dmi: established}}}
steps:
  - {step: 1, do: {use: trip-report}, expect_still: {mode: SN, for: 4900 ms}}
  - step: 2
    at: T0 + 5 s
    do: {press: shunting}
    expect:
      - {use: status-ntc, mode: TR, within: Ts2}
      - {use: order, state: CS, within: Ts2, mark: T1}
      - {dmi: {shown: ack TR}, within: Ts4}
  - {step: 3, at: T1 + 5 s, use: in-cold-standby}
never: {use: failure}
always: {level: unchanged}
end:
  - {stm_state: CS}
  - {mode: TR}
  - {connection: {dmi: unchanged}}
  - {train: {emergency_brake_failed: unchanged, service_brake_failed: unchanged}}
  - {use: unchanged}
