# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-neutral-section
title: A neutral section is announced, shown, and followed by its end symbol
source: own
requirements: [SUBSET-026 3.12.1.2.1, SUBSET-026 5.18.3]
combinations: {L1: [FS, NL]}
start: {speed: 36 km/h}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 68, D_TRACKCOND: 200 m ahead, L_TRACKCOND: 150 m, M_TRACKCOND: 9}]}}
    expect: {dmi: {shown: TC06 or TC07}, within: 20 s}
  - step: 2
    note: By then the max safe front end has been in the area for 1.5 s.
    do: {drive: {to: condition + 5 m, front: exact}}
  - {step: 3, wait: 8 s, expect_still: {dmi: {shown: TC06, hidden: TC07}}}
  - step: 4
    do: {drive: {to: condition_end, front: min_safe}}
    expect: {dmi: {shown: TC08 or TC09, hidden: TC06}}
  - step: 5
    unless: {mode: NL}
    note: A non-leading engine has no train length.
    do: {drive: {to: condition_end + 50 m}}
    expect: {dmi: {hidden: TC08 or TC09}}
never: {dmi: {shown: brake}}
end: [{mode: unchanged}, {tiu: {main_switch: closed}}]
