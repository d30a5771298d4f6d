# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.running-number-record
title: A new running number is recorded, in the message that the device's version has for it
source: own
requirements: [SUBSET-027 4.2.4.24, SUBSET-027 4.3.1.1]
combinations: {L1: SR}
steps:
  - step: 1
    note: NID_OPERATIONAL has a digit in every four bits.
    do: {enter: {running_number: 12345678}}
    expect:
      - {jru: {message: 24, NID_OPERATIONAL: 0x12345678}, when: {srs: 3.4.0}}
      - {jru: {message: 49, NID_OPERATIONAL: 0x12345678}, when: {srs: 3.6.0}, note: SUBSET-027 v3.3.0 4.2.4.49}
end:
  - {mode: SR}
  - {jru: {message: 47}, when: {srs: 3.6.0}, note: Recorded at start-up (SUBSET-027 v3.3.0 4.3.1.1).}
