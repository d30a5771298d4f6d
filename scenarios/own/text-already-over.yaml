# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.text-already-over
title: A text that ends in rear of the train never appears, and brings no brake
source: own
requirements: [SUBSET-026 3.12.3.4.4]
combinations: {L2: FS}
start:
  speed: 18 km/h
  do: {drive: {to: 100 m ahead}}
steps:
  - step: 1
    do:
      radio:
        message: 24
        packets:
          - {packet: 72, D_TEXTDISPLAY: 0, L_TEXTDISPLAY: 20 m, Q_TEXTCONFIRM: 3, Q_CONFTEXTDISPLAY: 0, Q_TEXTREPORT: 0}
    expect_no: [{tiu: {emergency_brake: applied}}, {jru: {message: 18}}]
