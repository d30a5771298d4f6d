id: check.radio-records
title: Messages from and to the RBC are recorded
note: Check the M_LEVEL and M_MODE in the header of the records that are made in level 2 or 3.
combinations: {L2: SR, L3: SR}
steps:
  - step: 1
    note: Record each message from the RBC in message 9, bit for bit (SUBSET-027 4.2.4.9).
    do: {radio: {message: 3, packets: [15, 21, 27]}}
    expect: {jru: {message: 9}}
  - step: 2
    note: >-
      The change to FS calls for a position report. Record each message to the RBC in message 10, bit for bit
      (SUBSET-027 4.2.4.10).
    expect: {jru: {message: 10}, within: 5 s}
