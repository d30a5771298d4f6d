# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.text-class
title: An important text stands out, and an auxiliary one does not
source: own
requirements: [SUBSET-026 3.12.3.1.10, ERA_ERTMS_015560 8.2.3.4.7]
combinations: {L1: SR}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 72, Q_TEXTCLASS: 0, X_TEXT: Platform 2}]}}
    expect: {dmi: {text: Platform 2}}
    expect_no: {dmi: {important: Platform 2}}
  - step: 2
    do: {balise: {packets: [{packet: 72, Q_TEXTCLASS: 1, X_TEXT: Men at work}]}}
    expect: {dmi: {text: Men at work, important: Men at work}}
