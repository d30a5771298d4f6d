# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.conditional-order
title: A conditional level order is rejected while a transition is announced
source: own
requirements: ["SUBSET-026 4.8.3 [11]"]
combinations: {L0: UN}
start:
  level_order: {to: L1, ahead: 500 m}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 46, M_LEVELTR: L2}]}}
    expect_no: {level: L2}
end: [{level: L0}, {level_order: L1}]
control:
  - note: An order to the present level takes the place of the announcement.
    do: {balise: {packets: [{packet: 41, M_LEVELTR: L0}]}}
    expect: {dmi: {hidden: announce L1}}
  - {do: {resend: 1}, expect: {level: L2}}
