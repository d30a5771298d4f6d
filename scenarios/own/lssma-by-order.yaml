# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.lssma-by-order
title: With the generic marker, the LSSMA is shown when the trackside orders it
source: own
requirements: [SUBSET-026 4.4.19.1.4.2, SUBSET-026 4.4.19.1.4.5, SUBSET-026 4.4.19.1.4.8]
combinations: {L1: LS}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 12, V_LOA: 60 km/h, L_ENDSECTION: 2000 m}, {packet: 80, M_MAMODE: LS, D_MAMODE: 0}, 181]}}
    expect: {dmi: {hidden: LS01}}
  - step: 2
    note: The delay counts from the first balise of the group, less than 1 s before the last.
    do: {balise: {packets: [{packet: 180, Q_LSSMA: 1, T_LSSMA: 6 s}]}}
    wait: 5 s
    expect_no: {dmi: {shown: LS01}}
    expect: [{dmi: {shown: LS01}, within: 2.5 s}, {speed: {lssma_kmh: 60}, within: 2.5 s}]
  - {step: 3, do: {balise: {packets: [{packet: 180, Q_LSSMA: 0}]}}, expect: {dmi: {hidden: LS01}}}
  - step: 4
    note: A profile that comes without the marker deletes it.
    do: {balise: {packets: [{packet: 12, V_LOA: 60 km/h, L_ENDSECTION: 2000 m}, {packet: 80, M_MAMODE: LS, D_MAMODE: 0}]}}
    expect: {dmi: {shown: LS01}}
always: {mode: LS}
