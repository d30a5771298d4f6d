# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.entering-mode
title: The driver is told of the entry to FS or OS until the track is described under the whole train
source: own
requirements: [SUBSET-026 4.4.9.1.4, SUBSET-026 4.4.12.1.7]
combinations: {L1: SR}
alternatives: {to: [FS, OS]}
start: {speed: 18 km/h}
steps:
  - step: 1
    do:
      balise:
        packets: [12, 21, 27, {packet: 80, M_MAMODE: OS, D_MAMODE: 0, when: {to: OS}}]
    expect:
      - {dmi: {message: entering_fs}, when: {to: FS}, lasts: false}
      - {dmi: {message: entering_os}, when: {to: OS}, lasts: false}
  - {step: 2, when: {to: OS}, do: {acknowledge: ack OS}}
  - step: 3
    note: The train is 200 m long, so its rear end reaches the group after 38 s.
    expect_no:
      - {dmi: {no_message: entering_fs}, when: {to: FS}, until: step 1 + 36 s, since: step 1 + 2 s}
      - {dmi: {no_message: entering_os}, when: {to: OS}, until: step 1 + 36 s, since: step 1 + 2 s}
  - step: 4
    note: The min safe rear end may be 30 m further back.
    expect:
      - {dmi: {no_message: entering_fs}, when: {to: FS}, by: step 1 + 48 s}
      - {dmi: {no_message: entering_os}, when: {to: OS}, by: step 1 + 48 s}
