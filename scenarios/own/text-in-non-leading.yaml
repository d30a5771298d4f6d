# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.text-in-non-leading
title: NL shows a text from the track under SRS 3.4.0, and rejects it under 3.6.0
source: own
requirements: [SUBSET-026 4.7.2, SUBSET-026 4.8.4]
combinations: {L1: NL}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 72, X_TEXT: Second engine}]}}
    expect:
      - {jru: {message: 6}}
      - {dmi: {text: Second engine}, when: {srs: 3.4.0}}
    expect_no: {dmi: {text: Second engine}, when: {srs: 3.6.0}}
end: {mode: NL}
control:
  - when: {srs: 3.6.0}
    note: Out of NL, the same text is shown.
    do: [{drive: stop}, {train: {non_leading: false}}]
    expect: {mode: SB}
  - when: {srs: 3.6.0}
    do: [{procedure: start_of_mission}, {procedure: start}, {resend: 1}]
    expect: {dmi: {text: Second engine}}
