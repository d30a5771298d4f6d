# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.4.stm
title: An STM pauses for 10 s after two attempts to connect have failed
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  It is for an STM that opens that connection and tries again, as its profile declares. The safety layers
  would find that an attempt has failed; here the lab says so.
under_test: stm
requirements: [SUBSET-035 7.1.1.3, SUBSET-035 7.1.2.3, SUBSET-035 8.2.1.3, SUBSET-035 8.2.1.4,
  SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.3, SUBSET-035 9.3.1.4]
include: [stm, stm-start-up]
combinations: {L1: FS}
alternatives: {function: [tiu, biu, jd]}
start: {unpowered: X, unanswered: $function}
steps:
  - {step: 1, use: switch-on}
  - {step: 2, at: Opened + 3 s, do: {use: version}, expect: {use: states-need, mark: T1}}
  - step: 2
    at: T1 + 4 s
    do: [{use: status, level: L1, mode: FS}, {use: own-addresses}, {use: channel-and-language}]
  - {step: 3, expect: {use: opens, function: $function, within: Ts6}}
  - step: 4
    do: {stm: {function: $function, event: lost}}
    expect: {use: opens, function: $function, within: Ts7}
  - step: 5
    do: {stm: {function: $function, event: lost}}
    expect: {use: opens, function: $function, within: Ts8, mark: T2}
    expect_no: {stm: {function: $function, event: open}, for: 9.5 s}
  - step: 6
    at: T2 + 1 s
    do: {use: version, function: $function}
    expect_no: [{stm: {function: $function, event: close}}, {stm: {function: $function, event: open}}]
end:
  - stm_state: PO
  - connection: {control: established}
  - {connection: {tiu: established}, when: {function: tiu}}
  - {connection: {biu: established}, when: {function: biu}}
  - {connection: {jd: established}, when: {function: jd}}
