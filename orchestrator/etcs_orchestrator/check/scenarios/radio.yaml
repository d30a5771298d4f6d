id: check.radio
title: A session is established, and a movement authority is taken
note: >-
  The device must send a radio frame with the event connect, and the nid_c and nid_rbc that the driver
  entered. The lab answers with connected. From then on, each message is one frame with the event data, in
  both directions. If the device has no radio, leave L2 and L3 out of `levels` in the device profile.
combinations: {L2: SR, L3: SR}
steps:
  - step: 1
    note: >-
      The session works, but message 3 had no effect. Check that every radio frame reaches the device whole,
      and that its T_TRAIN follows now_ms.
    do: {radio: {message: 3, packets: [15, 21, 27]}}
    expect: {dmi: {shown: mode FS}}
