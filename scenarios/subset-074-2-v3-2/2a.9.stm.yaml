# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.9.stm
title: An STM starts up to CO in a tripped train
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  The document means it for an STM that needs national data. No step depends on that, so any STM can take
  it.
under_test: stm
requirements: [SUBSET-035 7.1.2.1, SUBSET-035 7.1.2.3, SUBSET-035 8.2.1.3, SUBSET-035 8.2.1.4,
  SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.3, SUBSET-035 9.3.1.4, SUBSET-035 6.3.1.3, SUBSET-035 6.4.1.1,
  SUBSET-035 8.3.1.3, SUBSET-035 8.3.1.5]
include: [stm, stm-start-up]
combinations: {L1: TR}
start: {unpowered: X}
steps:
  - {step: 1, use: switch-on}
  - {step: 2, at: Opened + 1 s, do: {use: version}, expect: {use: states-need}}
  - step: 2
    at: Opened + 1.5 s
    do: [{use: status, level: L1, mode: TR}, {use: channel-and-language}]
    mark: Told
  - step: 2
    at: Told + 0.5 s
    do: [{use: own-addresses}, {use: channel-and-language}]
    expect: {use: opens-others, within: Ts6}
  - {step: 3, expect: {use: request, in: PO, state: CO, since: Told, within: Ts19}}
  - step: 4
    do: {use: order, state: CO}
    expect: [{use: report, state: CO, within: 10 s}, {use: reports-co-on-others}]
  - step: 5
    do: {use: etcs-data}
    expect_still: {stm_state: CO}
end: [{stm_state: CO}, {connection: {control: established}}]
