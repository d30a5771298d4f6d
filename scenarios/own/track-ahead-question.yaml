# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-ahead-question
title: The driver is asked whether the track ahead is free between two locations, and only a yes reaches the RBC
source: own
requirements: [SUBSET-026 3.15.5.2, SUBSET-026 3.15.5.4, SUBSET-026 3.15.5.5, SUBSET-026 3.15.5.6, SUBSET-027 4.2.4.11]
combinations: {L2: [SR, OS], L3: LS}
alternatives: {answer: [given, none]}
steps:
  - step: 1
    do: {radio: {message: 34}}
    expect: {dmi: {enabled: track_ahead_free}}
  - step: 2
    do: {radio: {message: 34, D_TAFDISPLAY: 50 m ahead, L_TAFDISPLAY: 80 m}}
    expect: {dmi: {disabled: track_ahead_free}}
  - step: 3
    do: {drive: {to: taf_start}}
    expect: {dmi: {enabled: track_ahead_free}}
    expect_no: {radio: {message: 149}}
  - step: 4
    when: {answer: given}
    do: {press: track_ahead_free}
    expect:
      - dmi: {disabled: track_ahead_free}
      - radio: {message: 149}
      - jru: {message: 11, M_DRIVERACTIONS: 22}
  - step: 4
    when: {answer: none}
    do: {drive: {to: taf_end}}
    expect: {dmi: {disabled: track_ahead_free}}
    expect_no: {radio: {message: 149}}
never: {tiu: {service_brake: applied, emergency_brake: applied}}
end: {mode: unchanged}
