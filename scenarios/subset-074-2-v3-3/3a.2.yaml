# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.2
title: An announced STM that does not report HS is ordered to FA
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: running}
steps:
  - {step: 1, do: {use: announcement}, expect: {use: ordered, state: HS, mark: T1}}
  - {step: 2, expect: {use: timed-out, from: T1, limit: 15 s}}
  - {step: 3, use: acknowledges, at: T1 + 11 s}
end: [{use: order, state: FA}, {use: still-in-level-1}]
