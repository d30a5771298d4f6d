# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-condition-modes
title: A trip keeps a powerless section but not the horn, and Staff Responsible keeps neither
source: own
requirements: [SUBSET-026 4.7.2, SUBSET-026 4.10]
combinations: {L1: FS}
steps:
  - step: 1
    do:
      balise:
        packets:
          - packet: 68
            conditions:
              - {D_TRACKCOND: 0, L_TRACKCOND: 500 m, M_TRACKCOND: 3}
              - {D_TRACKCOND: 0, L_TRACKCOND: 500 m, M_TRACKCOND: 2}
    expect: {dmi: {shown: [TC01, TC35]}}
  - step: 2
    do: {balise: {packets: [{packet: 12, V_MAIN: 0, L_ENDSECTION: 0}]}}
    expect: [{mode: TR}, {dmi: {hidden: TC35}}]
  - {step: 3, do: {procedure: post_trip}, expect_still: {dmi: {shown: TC01}}}
  - {step: 4, do: {press: start}, expect: {dmi: {shown: ack SR}}}
  - {step: 5, do: {acknowledge: ack SR}, expect: [{mode: SR}, {dmi: {hidden: TC01}}]}
  - {step: 6, do: {balise: {packets: [12, 21, 27]}}, expect: {mode: FS}, expect_no: {dmi: {shown: [TC01, TC35]}}}
always: {dmi: {shown: TC01}, since: step 2, until: step 4}
end: {mode: FS}
