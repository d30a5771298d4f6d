# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12c.2
title: Selecting shunting in level NTC sends the active STM to CS
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
note: >-
  The odometer puts the border up to some seconds before or after its balise group, so steps 4 and 5 follow as soon
  as the order to DA has come. Message 5 codes SH as 4, which is UN.
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7]
combinations: {L1: FS}
start: {use: at-start-unbraked, stm: CS, speed: 144 km/h, do: {use: silenced}}
steps:
  - {step: 1, use: announced}
  - {step: 2, use: in-hot-standby}
  - step: 3
    do: [{balise: {use: telegram-B4, at: border, lay_only: true}}, {drive: {to: window}}, {drive: {to: border}}]
    expect:
      - {dmi: {shown: ack LNTC}, within: Ts4}
      - {use: status-ntc, mode: SN, within: 5 s}
      - {use: order, state: DA, within: 5 s, mark: T4}
  - {step: 4, do: {acknowledge: ack LNTC}, mark: T5}
  - {step: 4, do: {use: reports}, mark: T6, expect: {dmi: {hidden: ack LNTC}, since: T5, within: 5 s}}
  - {step: 5, expect_no: {use: failure, until: T4 + 5 s + Ts2}}
  - {step: 6, use: slows, expect_no: {stm: {packets: [14]}, for: 2 s}}
  - {step: 7, do: {drive: stop}, expect_no: {stm: {packets: [14]}, for: 1 s}}
  - step: 8
    do: {press: shunting}
    expect: [{use: status-ntc, mode: SH, within: Ts2}, {use: order, state: CS, within: Ts2, mark: T9}]
  - {step: 9, at: T9 + 3 s, use: in-cold-standby}
never: {use: failure}
always: {brake: released}
end: [{stm_state: CS}, {mode: SH}, {level: LNTC}, {use: unchanged}]
