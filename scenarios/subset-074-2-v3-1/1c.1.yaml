# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1c.1
title: A missing STM is shown as failed after train data, unless it is isolated
source: SUBSET-074-2-1 v3.1.0
part: 1
requirements: [SUBSET-035 10.14.1.2]
include: [stm, stm-start-up]
combinations: {L1: SB}
alternatives: {isolated: ["yes", "no"]}
start:
  use: unpowered
  check: {dmi: {no_message: ntc_failed}}
steps:
  - {step: 1, when: {isolated: "yes"}, do: {isolate: X}, wait: 2 s}
  - step: 1
    do: {enter: {train_data: {length_m: 200}}}
    expect: {dmi: {message: ntc_failed}, within: Ts23, when: {isolated: "no"}}
    expect_no: {dmi: {message: ntc_failed}, for: Ts23 + 10 s, when: {isolated: "yes"}}
