id: check.euroloop
title: An infill message from a Euroloop is taken
note: >-
  The lab gives a level 1 authority by balise, with linking and the announcement of a loop (packet 134). If
  the device has no Euroloop, set `euroloop: false` in the device profile.
combinations: {L1: FS}
start: {euroloop: true}
steps:
  - step: 1
    note: >-
      The loop gave an on-sight area, and the train drove up to it. Pass each loop frame on to the device.
      If it has no Euroloop, set `euroloop: false` in the device profile.
    do:
      - loop: {packets: [136, 12, 21, 27, {packet: 80, M_MAMODE: OS}]}
      - drive: {to: ack_area}
    expect: {dmi: {shown: ack OS}}
