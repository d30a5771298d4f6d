# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12a.1
title: Override is reported to a connected STM, and to one that connects meanwhile
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
requirements: [SUBSET-035 10.10.2.3]
combinations: {L1: [FS, LS, OS, PT, SH]}
start:
  - {use: telegram-B1}
  - {use: at-start, stms: 2, unpowered: X, check: [{connection: {control: closed}}, {stm_state: CS, ntc: Y}]}
steps:
  - step: 1
    do: {press: override}
    mark: selected
    expect:
      - {use: override-status, active: 1, ntc: Y, within: Ts1}
      - {unless: {mode: SH}, use: status, level: L1, mode: SR, ntc: Y, within: Ts2}
  - step: 2
    do: [{stm_order: {hold_in: 1}}, {power: {device: stm, on: true}}]
    expect:
      - {stm: {function: control, packets: [{packet: 1, N_VERMAJOR: 4, N_VERMINOR: 0}]}, within: Ts3, mark: connected}
      - {unless: {mode: SH}, use: status, level: L1, mode: SR, by: connected + Ts2}
      - {when: {mode: SH}, use: status, level: L1, mode: SH, by: connected + Ts2}
      - {use: override-status, active: 1, by: connected + Ts1}
  - {step: 3, expect: [{use: override-ends, after: selected}, {use: override-ends, after: selected, ntc: Y}]}
never:
  - {use: override-status, active: 0, until: selected + 59500 ms}
  - {use: override-status, active: 0, ntc: Y, since: selected, until: selected + 59500 ms}
always: {level: unchanged}
end:
  - {stm_state: PO}
  - {stm_state: CS, ntc: Y}
  - {unless: {mode: SH}, mode: SR}
  - {when: {mode: SH}, mode: SH}
  - {level: unchanged}
  - {use: unchanged}
