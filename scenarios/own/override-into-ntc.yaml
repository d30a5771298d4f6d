# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.override-into-ntc
title: On entering level NTC the override symbol stays under SRS 3.4.0, and goes under 3.6.0
source: own
requirements: [SUBSET-026 4.7.2, SUBSET-026 5.8.3.7, SUBSET-026 5.8.4.1]
combinations: {L1: SR}
start: {stms: 1}
steps:
  - {step: 1, do: {press: override}, expect: {dmi: {shown: override}}}
  - step: 2
    do: {balise: {packets: [{packet: 41, M_LEVELTR: LNTC}]}}
    expect:
      - {level: LNTC}
      - {dmi: {hidden: override}, when: {srs: 3.6.0}, note: SUBSET-026 v3.6.0 5.8.3.7.2}
    expect_no: {dmi: {hidden: override}, when: {srs: 3.4.0}}
end: [{mode: SN}, {level: LNTC}]
