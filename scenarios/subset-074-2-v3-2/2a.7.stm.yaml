# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.7.stm
title: An STM starts up to CS without train data in SL and NL
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  The run in NL is the STM's part of case 2a.8.
under_test: stm
requirements: [SUBSET-035 7.1.2.1, SUBSET-035 7.1.2.3, SUBSET-035 8.2.1.3, SUBSET-035 8.2.1.4,
  SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.3, SUBSET-035 9.3.1.4, SUBSET-035 6.3.1.3, SUBSET-035 6.4.1.1,
  SUBSET-035 8.3.1.4]
include: [stm, stm-start-up]
combinations: {L1: [SL, NL]}
define:
  calls:
    takes: {function: null, address: null}
    is: {stm: {function: $function, event: open, function_address: $address, if_connected: true}, within: Ts6}
start: {unpowered: X}
steps:
  - {step: 1, use: switch-on}
  - {step: 2, at: Opened + 1 s, do: {use: version}, expect: {use: states-need}}
  - step: 3
    at: Opened + 2 s
    do: {use: own-addresses}
    expect:
      - {use: opens-others, within: Ts6}
      - {use: calls, function: tiu, address: 0}
      - {use: calls, function: biu, address: 19}
      - {use: calls, function: jd, address: 3}
      - {use: calls, function: dmi, address: 4}
  - step: 4
    note: The lab has answered each of those connections as its function does. The STM must keep them.
    wait: Ts6 + 1 s
    expect_no: {stm: {event: close}}
  - step: 5
    do:
      - {use: status, level: L1, mode: $mode}
      - {use: channel-and-language, channel: 0, when: {mode: SL}}
      - {use: channel-and-language, when: {mode: NL}}
    expect: {use: request, in: PO, state: CO, within: Ts19, mark: T3}
  - step: 6
    at: T3 + 0.5 s
    do: {use: order, state: CO}
    expect: {use: request, in: CO, state: CS, within: 10 s, mark: T4}
  - step: 7
    at: T4 + 0.5 s
    do: {use: order, state: CS}
    expect: {use: report, state: CS, within: 10 s}
end: [{stm_state: CS}, {connection: {control: established}}]
