# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stm-isolation
title: Isolating a failed STM releases the emergency brake
source: own
requirements: [SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.5, SUBSET-035 10.3.3.6 e, SUBSET-035 10.3.3.8]
combinations: {LNTC: SN}
start: {stm: DA}
steps:
  - step: 1
    do: {stm_order: {fail: true}}
    expect: [{tiu: {emergency_brake: applied}}, {dmi: {message: ntc_not_available}}]
  - step: 2
    note: Neither standstill nor the isolation of another STM is enough.
    do: {isolate: Y}
    expect_no: {tiu: {emergency_brake: released}}
  - step: 3
    do: {isolate: X}
    expect: [{tiu: {emergency_brake: released}}, {dmi: {no_message: ntc_not_available}}]
  - step: 4
    do: {isolate: []}
    expect: [{tiu: {emergency_brake: applied}}, {dmi: {message: ntc_not_available}}]
end: [{mode: unchanged}, {level: unchanged}]
