# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-hole-connection
title: A connection lost in a radio hole is set up again only at its end
source: own
requirements: [SUBSET-026 3.5.4.4, SUBSET-026 3.5.7.5, SUBSET-026 5.18.5]
combinations: {L2: FS}
start: {speed: 36 km/h}
steps:
  - {step: 1, do: {radio: {message: 24, packets: [{packet: 68, D_TRACKCOND: 60 m ahead, L_TRACKCOND: 200 m, M_TRACKCOND: 4}]}}}
  - {step: 2, do: {drive: {to: condition}}, expect: {dmi: {shown: TC12}}}
  - {step: 3, do: {drive: {to: condition + 50 m, front: exact}}}
  - step: 4
    do: {rbc: {disconnect: true}}
    expect: {dmi: {hidden: ST03}}
    expect_no: [{radio: {event: connect}, for: 10 s}, {dmi: {shown: ST04}, for: 10 s}]
  - step: 5
    note: The standard does not say which front end counts. Each is within 45 m, or 4.5 s, of the true one.
    do: {drive: {to: condition_end - 45 m, front: exact}}
    expect: {radio: {event: connect}, within: 10.5 s}
  - {step: 6, do: {drive: {to: condition_end}}, expect: {dmi: {hidden: TC12}}}
never: {dmi: {shown: brake}}
end: [{mode: FS}, {session: established}]
