# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.geographical-position
title: The track kilometre is shown on request, counts either way, and ends where it must
source: own
requirements: [SUBSET-026 3.6.6, SUBSET-027 4.2.4.11]
combinations: {L0: UN, L1: FS}
alternatives: {counting: [up, down]}
exclude: [{level: L0, counting: down}]
start: {speed: 18 km/h}
steps:
  - step: 1
    do:
      balise:
        NID_BG: 900
        packets:
          - {when: {counting: up}, packet: 79, NID_BG: 900, D_POSOFF: 40 m, Q_MPOSITION: 1, M_POSITION: 12000}
          - {when: {counting: down}, packet: 79, NID_BG: 900, D_POSOFF: 40 m, Q_MPOSITION: 0, M_POSITION: 160}
  - step: 2
    do: {drive: {to: kilometre}}
    expect: {dmi: {enabled: geographical_position}}
    expect_no: {speed: {geographical_position_m: {min: 0}}}
  - step: 3
    do: {press: geographical_position}
    expect: [{speed: {geographical_position_m: {min: 0}}}, {jru: {message: 11, M_DRIVERACTIONS: 30}}]
  - step: 4
    note: The odometer may be 10 m out, and the display 1.5 s old.
    do: {drive: {to: kilometre + 60 m, front: exact}}
    expect_still:
      - {when: {counting: up}, speed: {geographical_position_m: {min: 12042, max: 12073}}, for: 0.5 s}
      - {when: {counting: down}, speed: {geographical_position_m: {min: 87, max: 118}}, for: 0.5 s}
  - step: 5
    do: {press: geographical_position}
    expect:
      - {when: {srs: 3.4.0}, jru: {message: 11, M_DRIVERACTIONS: 33}}
      - {when: {srs: 3.6.0}, jru: {message: 11, M_DRIVERACTIONS: 31}}
  - step: 6
    when: {counting: up}
    do:
      balise: {NID_BG: 901, packets: [{packet: 79, NID_BG: 901, D_POSOFF: 30 m, M_POSITION: 16777215}]}
  - step: 7
    do:
      - {when: {counting: up}, drive: {to: kilometre}}
      - {when: {counting: down}, drive: {to: kilometre + 160 m}}
    expect: {dmi: {disabled: geographical_position}}
never: {speed: {geographical_position_m: {min: 0}}, since: step 5 + 1.5 s}
end: {mode: unchanged}
