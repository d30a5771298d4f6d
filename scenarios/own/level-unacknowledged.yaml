# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.level-unacknowledged
title: The level changes at the border and stays, though the driver never acknowledges it
source: own
requirements: [SUBSET-026 5.10.1.5, SUBSET-026 5.10.4.2]
combinations: {L1: FS}
note: The announcement, the request and the brake are left to the standing rules.
start: {level_order: {to: L0, window: 60 m}}
steps:
  - {step: 1, wait: 4 s, expect_no: {level: L0}}
  - {step: 2, do: {drive: {to: border}}, expect: [{level: L0}, {mode: UN}]}
  # The recorder may take 5 s to tell of the new level (SUBSET-027 4.1.1.4).
  - {step: 3, wait: 14 s, expect_no: {level: L1, since: step 3 + 6 s}}
end: [{level: L0}, {mode: UN}]
