# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.lssma-by-target
title: Without the generic marker, the LSSMA is shown while the target is below the speed of the mode
source: own
requirements: [SUBSET-026 4.4.19.1.4, SUBSET-026 4.4.19.1.4.7, SUBSET-027 4.2.4.44]
combinations: {L1: LS}
start: {check: {speed: {lssma_kmh: 0}}}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 12, V_LOA: 60 km/h, L_ENDSECTION: 2000 m}, {packet: 80, M_MAMODE: LS, D_MAMODE: 0}]}}
    expect: [{speed: {lssma_kmh: 60}}, {jru: {message: 44, V_LSSMA: 60}}]
  - step: 2
    note: A restriction beyond the limit of authority does not count.
    do:
      balise:
        packets:
          - {packet: 65, NID_TSR: 1, D_TSR: 1000 m, L_TSR: 100 m, V_TSR: 40 km/h}
          - {packet: 65, NID_TSR: 2, D_TSR: 2500 m, L_TSR: 100 m, V_TSR: 20 km/h}
    expect: {speed: {lssma_kmh: 40}}
    expect_still: {dmi: {shown: LS01}}
  - step: 3
    do: {balise: {packets: [{packet: 12, V_LOA: 100 km/h, L_ENDSECTION: 2000 m}, {packet: 80, M_MAMODE: LS, D_MAMODE: 0}]}}
    expect: [{dmi: {hidden: LS01}}, {jru: {message: 44, V_LSSMA: 1023}}]
always: {mode: LS}
