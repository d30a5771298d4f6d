# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-corrupt
title: A message with a wrong length is rejected and reported
source: own
requirements: [SUBSET-026 8.4.4.2.1, SUBSET-026 3.16.3.1.1.2]
combinations: {L2: FS}
steps:
  - step: 1
    note: Bit 8 is the highest of L_MESSAGE.
    do:
      - link: {corrupt: RTM, bit: 8}
      - radio: {message: 24, packets: [{packet: 41, M_LEVELTR: L3}]}
    expect: {radio: {message: 136, packets: [{packet: 4, M_ERROR: 3}]}}
end: {level: L2}
control:
  - {do: {resend: 1}, expect: {level: L3}}
