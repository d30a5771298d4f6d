# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.section-timer
title: A section is withdrawn when its timer runs out, unless the train has passed the stop location
source: own
requirements: [SUBSET-026 3.8.4.2.2, SUBSET-026 3.8.4.2.3]
combinations: {L1: FS}
alternatives: {stop: [ahead, passed]}
start: {speed: 18 km/h}
steps:
  - step: 1
    do:
      balise:
        packets:
          - {when: {stop: ahead}, packet: 12, Q_SECTIONTIMER: 1, T_SECTIONTIMER: 7, D_SECTIONTIMERSTOPLOC: 500 m}
          - {when: {stop: passed}, packet: 12, Q_SECTIONTIMER: 1, T_SECTIONTIMER: 7, D_SECTIONTIMERSTOPLOC: 5 m}
  - {step: 2, wait: 6 s, expect_no: {mode: TR}}
  - step: 3
    note: The train is in the section, and so past the new end of authority.
    expect: {when: {stop: ahead}, mode: TR, within: 2.5 s}
    expect_no: {when: {stop: passed}, mode: TR}
