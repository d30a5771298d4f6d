# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.ma-request-time
title: A new movement authority is asked for T_MAR before the train comes to the pre-indication
source: own
requirements: [SUBSET-026 3.8.2.3 a, SUBSET-026 3.8.2.8 b]
note: >-
  At 80 km/h the pre-indication lies 838 to 841 m before the end, and 10 s at the warning speed add 233 m. The
  standard does not say which front end counts, so the estimated one has 2 s more. SRS 3.6.0 counts from 67 m later.
combinations: {L2: SR}
start: {national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}}
steps:
  - step: 1
    do:
      radio:
        message: 3
        packets:
          - {packet: 15, L_ENDSECTION: 1250 m}
          - 21
          - {packet: 27, V_STATIC: 80 km/h}
          - {packet: 57, T_MAR: 10 s, T_TIMEOUTRQST: 1023, T_CYCRQST: 10 s}
    expect: {mode: FS}
  - step: 2
    do: {drive: {to: eoa - 1075 m, front: max_safe, speed: 36 km/h}}
    expect:
      - {when: {srs: 3.4.0}, radio: {message: 132, Q_MARQSTREASON: 2}, within: 3.9 s}
      - {when: {srs: 3.6.0}, radio: {message: 132, Q_MARQSTREASON: 2}, within: 10.7 s}
  - step: 3
    do: {radio: {message: 3, packets: [15, 21, {packet: 27, V_STATIC: 80 km/h}]}}
    expect_no: {radio: {message: 132}, since: step 3 + 1.5 s, for: 12 s}
