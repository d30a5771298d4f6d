# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stm-objects
title: An STM's objects are shown as requested, answered, deleted, and dropped 2 s after their connection
source: own
requirements: [SUBSET-035 13.2.1.3, SUBSET-035 13.4.2, SUBSET-035 13.4.3, SUBSET-035 13.4.4, SUBSET-035 13.4.5]
include: [stm, stm-transitions]
combinations: {LNTC: SN}
define:
  limit:
    is: {dmi: {objects: {supervision: {permitted_kmh: 130}, buttons: [{id: 2}, {id: 3}, {id: 4}, {id: 5}]}}}
start: {stm: DA}
steps:
  - step: 1
    note: The last of these actions acknowledges text 6.
    do: {use: request-objects}
    expect: [{use: objects-shown}, {stm: {function: dmi, packets: [{packet: 40, NID_XMESSAGE: 6}]}}]
  - step: 2
    do: {driver: {stm_button: {id: 3}}}
    expect: {stm: {function: dmi, packets: [{packet: 34, events: [{NID_BUTTON: 3, Q_BUTTON: 0}]}]}}
  - step: 3
    do: {driver: {stm_button: {id: 3, released: true}}}
    expect: {stm: {function: dmi, packets: [{packet: 34, events: [{NID_BUTTON: 3, Q_BUTTON: 1}]}]}}
  - step: 4
    do:
      - {use: says, state: DA, function: dmi, packet: {packet: 32, buttons: [{use: button, n: 1, attribute: 0}]}}
      - {use: says, state: DA, function: dmi, packet: {packet: 39, NID_XMESSAGE: 2}}
      - {use: says, state: DA, function: dmi, packet: {packet: 46, sounds: [{NID_SOUND: 0, Q_SOUND: 0, segments: []}]}}
    expect:
      dmi:
        objects:
          buttons: [{id: 2}, {id: 3}, {id: 4}, {id: 5}]
          texts: [{id: 1}, {id: 3}, {id: 4}, {id: 5}, {id: 6}]
          sounds: []
  - {step: 5, do: {use: close, function: dmi}, wait: 1.8 s, expect_still: {use: limit}}
  - {step: 6, expect: {dmi: {objects: none}, within: 2 s}}
end: {stm_state: DA}
