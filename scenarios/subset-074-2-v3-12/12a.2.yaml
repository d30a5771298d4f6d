# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12a.2
title: Override lasts through a transition to level NTC, and its end is reported
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
note: >-
  The train runs at 36 km/h, since telegram B1 allows neither override nor SR at 144 km/h. Telegram B3 comes
  without its MA, which would end the override (SUBSET-026 5.8.4.1 e). The border comes 50 s after the override, so
  that no supplier delay moves it past the end. Step 5 also gives the input of step 6, which falls together with
  it.
requirements: [SUBSET-035 10.10.2.3]
combinations: {L1: FS}
start: [{use: telegram-B1}, {use: at-start, stm: CS, speed: 36 km/h, do: {use: silenced}}]
steps:
  - step: 1
    do: {press: override}
    mark: selected
    expect: [{use: override-status, active: 1, within: Ts1}, {use: status, level: L1, mode: SR, within: Ts2}]
  - step: 2
    at: selected + Ts1 + 5 s
    do: {balise: {M_MCOUNT: 255, packets: [{use: announcement}]}}
    expect: {use: order, state: HS, within: 5 s, mark: T1}
  - {step: 3, use: in-hot-standby}
  - step: 4
    at: selected + 50 s
    do: {balise: {use: telegram-B4}}
    mark: T3
    expect:
      - {dmi: {shown: ack LNTC}, within: 5 s}
      - {use: status-ntc, mode: SN, within: 5 s}
      - {use: order, state: DA, within: 5 s, mark: T4}
  - {step: 5, at: T3 + 2 s, do: {acknowledge: ack LNTC}, mark: acknowledged}
  - {step: 5, at: T4 + 3 s, do: {use: reports}, expect: {dmi: {hidden: ack LNTC}, since: acknowledged, within: 5 s}}
  - {step: 6, expect_no: {use: failure}}
  - {step: 7, expect: {use: override-ends, after: selected}}
never: [{use: failure}, {use: override-status, active: 0, since: selected, until: selected + 59500 ms}]
end: [{stm_state: DA}, {mode: SN}, {level: LNTC}, {use: unchanged}]
