# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.network-order
title: An order to call the RBC counts only while the ordered radio network is in reach
source: own
requirements: [SUBSET-026 3.5.6.1 c, SUBSET-026 3.5.6.5, SUBSET-026 3.5.6.7]
combinations: {L1: SR}
steps:
  - step: 1
    note: The mobile gets time to give up its network, and later to register.
    do: [{networks: [0x20801F]}, {balise: {packets: [{packet: 45, NID_MN: 0x22899F}]}}, {drive: stop}]
    wait: 45 s
  - step: 2
    do: {balise: {packets: [42]}}
    expect_no: {radio: {event: connect}, for: 10 s}
  - step: 3
    do: [{balise: {packets: [{packet: 45, NID_MN: 0x20801F}]}}, {drive: stop}]
    wait: 45 s
    expect_no: {radio: {event: connect}}
  - step: 4
    do: {balise: {packets: [42]}}
    expect: {radio: {event: connect}, within: 5 s}
