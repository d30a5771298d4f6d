# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-cut
title: A lost connection is set up again, and the session goes on
source: own
requirements: [SUBSET-026 3.5.4.1, SUBSET-026 3.5.4.2]
combinations: {L2: FS}
steps:
  - step: 1
    do: {link: {cut: RTM}}
    expect: {radio: {event: connect}}
  - step: 2
    do: {link: {restore: RTM}}
    expect: {connection: {radio: established}, within: 10 s}
    expect_no: {radio: {message: 155}, since: start}
  - {step: 3, do: {radio: {message: 24, M_ACK: 1}}, expect: {radio: {message: 146}}}
end: [{mode: FS}, {session: established}]
