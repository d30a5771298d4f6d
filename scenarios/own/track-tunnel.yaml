# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-tunnel
title: A tunnel stopping area is shown on request, while the train can still stop in it
source: own
requirements: [SUBSET-026 5.18.8, SUBSET-027 4.2.4.11]
combinations: {L1: FS}
start: {speed: 18 km/h}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 68, D_TRACKCOND: 120 m ahead, L_TRACKCOND: 170 m, M_TRACKCOND: 1}]}}
    expect: {dmi: {enabled: tunnel_stopping_area}}
    expect_no: {dmi: {shown: [TC36, TC37]}}
  - step: 2
    do: {press: tunnel_stopping_area}
    expect: [{dmi: {shown: TC37}}, {jru: {message: 11, M_DRIVERACTIONS: 39}}]
  - step: 3
    do: {drive: {to: condition - 50 m, front: exact}}
    expect_still: {speed: {tunnel_distance_m: {min: 38, max: 67}}, for: 0.5 s}
  - step: 4
    do: {drive: {to: condition, front: estimated}}
    expect: {dmi: {shown: TC36, hidden: TC37}}
  - step: 5
    do: {press: tunnel_stopping_area}
    expect: [{dmi: {hidden: TC36}}, {jru: {message: 11, M_DRIVERACTIONS: 40}}]
  - {step: 6, do: {press: tunnel_stopping_area}, expect: {dmi: {shown: TC36}}}
  - step: 7
    note: The driver's 4 s alone take 20 m, and no brake stops the train in less than 10 m more.
    do: {drive: {to: condition_end - 120 m, front: exact}}
    expect: {dmi: {hidden: TC36}, within: 21 s}
never: {dmi: {shown: brake}}
end: [{mode: FS}, {dmi: {hidden: TC37}}]
