id: check.balise
title: A balise group trips the train, and the emergency brake is commanded
combinations: {L1: SR, L2: SR, L3: SR}
steps:
  - step: 1
    note: >-
      The train in SR passed a group of two balises that says "stop if in SR". Pass each balise frame on to
      the device, with its t_ms. Its data are the user bits, from the most significant bit of the first
      byte. If the device needs air-gap telegrams, set `shaped: true` in the lab file.
    do: {balise: {packets: [{packet: 137, Q_SRSTOP: 0}]}}
    expect: {dmi: {shown: mode TR}}
  - step: 2
    note: The device has tripped. Send a train_commands frame whenever one of its brake commands changes.
    expect: {tiu: {emergency_brake: applied}}
