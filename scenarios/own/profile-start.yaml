# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.profile-start
title: An on-sight area begins at the max safe front end, and goes with the next authority
source: own
requirements: ["SUBSET-026 4.6.3 [40]", SUBSET-026 3.12.4.3]
combinations: {L2: FS}
steps:
  - step: 1
    do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, D_MAMODE: 45 m ahead, L_ACKMAMODE: 0}]}}
  - step: 2
    do: {drive: {to: profile}}
    expect: [{mode: OS}, {dmi: {shown: ack OS}}]
  - {step: 3, do: {acknowledge: ack OS}}
  - {step: 4, do: {radio: {message: 3, packets: [15, 21, 27]}}, expect: {mode: FS}}
