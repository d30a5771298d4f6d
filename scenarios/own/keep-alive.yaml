# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.keep-alive
title: Empty messages keep a level 2 train running for longer than T_NVCONTACT
source: own
requirements: [SUBSET-026 3.16.3.4.1, SUBSET-026 3.16.3.4.7]
combinations: {L2: FS}
start: {national_values: {T_NVCONTACT: 25, M_NVCONTACT: 0}, report_every: 5 s, keep_alive: 10 s}
steps:
  - {step: 1, do: {drive: {speed: 60 km/h}}, wait: 60 s, expect_no: {mode: TR}}
control: {do: {rbc: {keep_alive_ms: 0}}, expect: {mode: TR, within: 26.5 s}}
