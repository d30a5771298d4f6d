# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12b.1
title: The active STM's override starts that of ETCS, and a second report starts it anew
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
requirements: [SUBSET-035 10.10.2.1, SUBSET-035 10.10.2.2, SUBSET-035 10.10.2.3, SUBSET-026 5.8.3.7.1]
combinations: {LNTC: SN}
start:
  - {use: telegram-B1}
  - {use: at-start-unbraked, stm: DA, stms: 2, check: [{stm_state: CS, ntc: Y}, {connection: {dmi: established}}]}
steps:
  - step: 1
    do: {national: override}
    expect:
      - {use: override-status, active: 1, within: Ts1}
      - {use: override-status, active: 1, ntc: Y, within: Ts1}
  - step: 1
    expect_no: {dmi: {shown: override}, for: 5 s}
    instead:
      - when: {srs: 3.4.0}
        waive_part: SUBSET-026 5.8.3.7
        reason: Version 3.4.0 shows every override. The exception for that of an STM came with 3.6.0.
        expect: {dmi: {shown: override}, within: 5 s}
  - step: 2
    at: T0 + 55 s
    do: {national: override}
    mark: T1
    expect_no:
      - {stm: {packets: [7]}, for: 10 s}
      - {stm: {ntc: Y, packets: [7]}, for: 10 s}
      - {when: {srs: 3.6.0}, dmi: {shown: override}, for: 10 s}
  - {step: 3, expect: [{use: override-ends, after: T1}, {use: override-ends, after: T1, ntc: Y}]}
never:
  - {use: override-status, active: 0, until: T1 + 59500 ms}
  - {use: override-status, active: 0, ntc: Y, until: T1 + 59500 ms}
  - {when: {srs: 3.6.0}, dmi: {shown: override}}
always: [{mode: unchanged}, {level: unchanged}, {brake: released}]
end: [{stm_state: unchanged}, {stm_state: unchanged, ntc: Y}, {connection: {dmi: unchanged}}, {use: unchanged}]
