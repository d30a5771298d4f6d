# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.unwanted-movement
title: Rolling, reversing and moving in stand-by bring a brake, released by an acknowledgement at standstill
source: own
requirements: [SUBSET-026 3.14.2, SUBSET-026 3.14.3, SUBSET-026 3.14.4, SUBSET-026 3.14.1.5]
combinations: {L0: [UN, SB], L1: FS}
note: The standard does not say which brake, so the symbol that stands for both is checked.
start:
  national_values: {D_NVROLL: 10}
steps:
  - step: 1
    do:
      - {when: {mode: UN}, train: {direction: neutral}}
      - {unless: {mode: FS}, drive: {speed: 2 m/s, towed: true}}
      - {when: {mode: FS}, drive: {speed: -2 m/s}}
    note: The train covers 10 m in 6 s.
    wait: 5 s
    expect_no: {dmi: {shown: brake}}
  - {step: 2, expect: {dmi: {shown: brake}, within: 3 s}}
  - step: 3
    do: {drive: stop}
    expect_no: {dmi: {hidden: brake}}
  - {step: 4, do: {acknowledge: ST01}, expect: {dmi: {hidden: brake}}}
end: [{mode: unchanged}, {tiu: {service_brake: released, emergency_brake: released}}]
