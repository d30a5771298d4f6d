# What the level transitions of SUBSET-074-2 v3.1.0 (parts 3, 4 and 5) have in common.

# An emulated STM that is `silent` follows its orders without a word, so that the steps can time its reports.
silent:
  takes: {ntc: X}
  is: {stm_order: {withhold: [15]}, ntc: $ntc}
says:
  note: A message of an STM, which begins with its state.
  takes: {state: null, packet: null, function: control, ntc: X}
  is: {stm: {ntc: $ntc, function: $function, packets: [{packet: 15, NID_STMSTATE: $state}, $packet]}}
report-on:
  takes: {function: null, state: null, ntc: X}
  is: {stm: {ntc: $ntc, function: $function, packets: [{packet: 15, NID_STMSTATE: $state}]}}
report-to-functions:
  takes: {state: null, ntc: X}
  is:
    - {use: report-on, function: biu, state: $state, ntc: $ntc}
    - {use: report-on, function: tiu, state: $state, ntc: $ntc}
    - {use: report-on, function: dmi, state: $state, ntc: $ntc, unless: {mode: SL}}
    - {use: report-on, function: jd, state: $state, ntc: $ntc}
close:
  takes: {function: null, ntc: X}
  is: {stm_order: {close: {function: $function, final: true}}, ntc: $ntc}
close-functions:
  takes: {ntc: X}
  is:
    - {use: close, function: biu, ntc: $ntc}
    - {use: close, function: tiu, ntc: $ntc}
    - {use: close, function: dmi, ntc: $ntc}
    - {use: close, function: jd, ntc: $ntc}
no-braking:
  note: The documents prescribe the speed, whatever the on-board commands.
  is: {train: {service_brake_mm_s2: 1, emergency_brake_mm_s2: 1}}
select-ntc:
  takes: {ntc: null}
  is: {enter: {level: {level: lntc}}, ntc: $ntc}

# Checks
ordered:
  note: The next state order is this one.
  takes: {state: null, ntc: X, within: 5 s}
  is: {use: order, state: $state, ntc: $ntc, first: true, within: $within}
timed-out:
  note: FA is ordered when the time-out has run from that instant, and no more than 0.5 s before.
  takes: {from: null, early: 9.5 s, limit: null, ntc: X}
  is: {use: order, state: FA, ntc: $ntc, first: true, since: $from + $early, by: $from + $limit}
any-order:
  takes: {ntc: X}
  is: {stm: {ntc: $ntc, packets: [14]}}
on-functions:
  note: Any message to that STM, the control function's apart.
  takes: {ntc: X}
  is:
    - stm: {ntc: $ntc, function: biu}
    - stm: {ntc: $ntc, function: tiu}
    - stm: {ntc: $ntc, function: dmi}
    - stm: {ntc: $ntc, function: jd}
connected:
  takes: {ntc: X}
  is:
    ntc: $ntc
    connection: {control: established, tiu: established, biu: established, jd: established, dmi: established}
control-only:
  takes: {ntc: X}
  is: {ntc: $ntc, connection: {control: established, tiu: closed, biu: closed, jd: closed, dmi: closed}}
in-state:
  note: As an end condition. The STM has reported the state, and was last ordered there.
  takes: {state: null, ntc: X}
  is: [{stm_state: $state, ntc: $ntc}, {use: order, state: $state, ntc: $ntc}]
kept:
  note: The end conditions that every case has.
  is: [{train: {cab: unchanged, isolated_ntc: unchanged}}, {not_observable: The train data is unchanged}]

# Steps of the on-board. Where the next input cuts a window short, `never` watches the rest.
reports:
  takes: {at: null, state: null, ntc: X, for: 5 s}
  is:
    at: $at
    do: {use: report, state: $state, ntc: $ntc}
    expect_no: {use: order, state: FA, ntc: $ntc, for: $for}
reports-to-functions:
  takes: {at: null, state: null, ntc: X, for: 0.3 s}
  is:
    at: $at
    do: {use: report-to-functions, state: $state, ntc: $ntc}
    expect_no: {use: order, state: FA, ntc: $ntc, for: $for}
closes:
  takes: {at: null, ntc: X, for: 10 s}
  is:
    - at: $at
      do: {use: close-functions, ntc: $ntc}
      instead: {use: idle-telegrams}
    - expect_no: {use: on-functions, ntc: $ntc, for: $for}
      expect_still: {connection: {control: established}, ntc: $ntc, for: $for}
idle-telegrams:
  is: {waive_part: SUBSET-035 6.2, reason: 'Idle telegrams belong to the safety layers, which the lab does not carry'}
failure-acknowledged:
  note: A DMI may show both messages at once, or the second only after the first.
  takes: {at: null, ntc: X}
  is:
    - at: $at
      do: {acknowledge: text}
      mark: acknowledged
      expect: {dmi: {ntc: $ntc, no_message: ntc_failed}}
    - expect_still: {dmi: {ntc: $ntc, message: ntc_not_available}, since: acknowledged + Ts22, for: 1 s}

# The DMI objects of the preliminary cases of part 4, which part 5 borrows.
button:
  takes: {n: null, attribute: null}
  is: {NID_BUTTON: $n, NID_BUTPOS: $n, NID_ICON: 0, M_BUT_ATTRIB: $attribute, X_CAPTION: TestB$n}
indicator:
  takes: {n: null, caption: null}
  is: {NID_INDICATOR: $n, NID_INDPOS: $n, NID_ICON: 0, M_IND_ATTRIB: 1000000001b, X_CAPTION: $caption}
text:
  takes: {n: null, attribute: null, ack: 0}
  is: {packet: 38, NID_XMESSAGE: $n, M_XATTRIBUTE: $attribute, Q_ACK: $ack, X_TEXT: TEST TEXT MESSAGE->$n}
hook:
  note: Supervision of which only the permitted speed is drawn.
  is:
    packet: 43
    M_COLOUR_SP: 1
    M_COLOUR_PS: 0
    Q_DISPLAY_PS: 1
    M_COLOUR_TS: 0
    Q_DISPLAY_TS: 0
    M_COLOUR_RS: 0
    Q_DISPLAY_RS: 0
    M_COLOUR_IS: 0
    Q_DISPLAY_IS: 0
    Q_DISPLAY_TD: 0
request-objects:
  is:
    - use: says
      state: DA
      function: dmi
      packet:
        packet: 32
        buttons:
          - {use: button, n: 1, attribute: 1000000001b}
          - {use: button, n: 2, attribute: 1001001010b}
          - {use: button, n: 3, attribute: 1110010000b}
          - {use: button, n: 4, attribute: 1000100101b}
          - {use: button, n: 5, attribute: 1000110111b}
    - use: says
      state: DA
      function: dmi
      packet:
        packet: 35
        indicators:
          - {use: indicator, n: 1, caption: Test 1}
          - {use: indicator, n: 2, caption: Test 2}
          - {use: indicator, n: 3, caption: Test 3}
          - {use: indicator, n: 4, caption: Test 4}
          - {use: indicator, n: 5, caption: Test 5}
          - {use: indicator, n: 6, caption: Test 6}
          - {use: indicator, n: 7, caption: Test 7}
          - {use: indicator, n: 8, caption: Test 8}
          - {use: indicator, n: 9, caption: Test 9}
          - {use: indicator, n: 10, caption: Test A}
    - stm:
        function: dmi
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {use: text, n: 1, attribute: 1000001000b}
          - {use: text, n: 2, attribute: 0001000001b}
          - {use: text, n: 3, attribute: 0110011010b}
          - {use: text, n: 4, attribute: 0000010011b}
          - {use: text, n: 5, attribute: 0000101100b}
    - stm:
        function: dmi
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {use: text, n: 6, attribute: 0001100101b, ack: 1}
          - {use: hook, Q_SCALE: 2, V_PERMIT: 130, V_TARGET: 16, V_RELEASE: 25, V_INTERV: 135, D_TARGET: 320}
    - use: says
      state: DA
      function: dmi
      packet: {packet: 46, sounds: [{NID_SOUND: 0, Q_SOUND: 2, segments: [{M_FREQ: 40, T_SOUND: 100}]}]}
    - acknowledge: text
objects-shown:
  is:
    dmi:
      objects:
        buttons:
          - {id: 1, position: 1, attribute: 1000000001b, caption: TestB1}
          - {id: 2, position: 2, attribute: 1001001010b, caption: TestB2}
          - {id: 3, position: 3, attribute: 1110010000b, caption: TestB3}
          - {id: 4, position: 4, attribute: 1000100101b, caption: TestB4}
          - {id: 5, position: 5, attribute: 1000110111b, caption: TestB5}
        indicators:
          - {id: 1, position: 1, attribute: 1000000001b, caption: Test 1}
          - {id: 2, position: 2, attribute: 1000000001b, caption: Test 2}
          - {id: 3, position: 3, attribute: 1000000001b, caption: Test 3}
          - {id: 4, position: 4, attribute: 1000000001b, caption: Test 4}
          - {id: 5, position: 5, attribute: 1000000001b, caption: Test 5}
          - {id: 6, position: 6, attribute: 1000000001b, caption: Test 6}
          - {id: 7, position: 7, attribute: 1000000001b, caption: Test 7}
          - {id: 8, position: 8, attribute: 1000000001b, caption: Test 8}
          - {id: 9, position: 9, attribute: 1000000001b, caption: Test 9}
          - {id: 10, position: 10, attribute: 1000000001b, caption: Test A}
        texts:
          - {id: 1, attribute: 1000001000b, text: TEST TEXT MESSAGE->1, to_acknowledge: false}
          - {id: 2, attribute: 0001000001b, text: TEST TEXT MESSAGE->2, to_acknowledge: false}
          - {id: 3, attribute: 0110011010b, text: TEST TEXT MESSAGE->3, to_acknowledge: false}
          - {id: 4, attribute: 0000010011b, text: TEST TEXT MESSAGE->4, to_acknowledge: false}
          - {id: 5, attribute: 0000101100b, text: TEST TEXT MESSAGE->5, to_acknowledge: false}
          - {id: 6, attribute: 0001100101b, text: TEST TEXT MESSAGE->6, to_acknowledge: false}
        sounds: [{id: 0, continuous: true, segments: [{frequency_hz: 1280, duration_ms: 10000}]}]
        supervision: {permitted_kmh: 130, colours: [1, 0, 0, 0, 0], display_modes: [1, 0, 0, 0, 0]}
with-objects:
  note: As an entry of `start`.
  is: {do: {use: request-objects}, check: {use: objects-shown}}

# Steps of an STM under test. It is always STM X.
obeys:
  takes: {order: null, state: null, within: 10 s}
  is:
    do: {use: order, state: $order}
    mark: ordered
    expect: {use: report, state: $state, within: $within}
status-and-order:
  takes: {level: null, mode: null, order: null}
  is: {stm: {packets: [{packet: 5, M_LEVEL: $level, M_MODESTM: $mode}, {packet: 14, NID_STMSTATEORDER: $order}]}}
ntc-and-order:
  takes: {of: null, mode: null, order: null}
  is:
    stm:
      packets:
        - {packet: 5, M_LEVEL: LNTC, NID_NTC: $of, M_MODESTM: $mode}
        - {packet: 14, NID_STMSTATEORDER: $order}
tells-functions:
  note: By then each other connection that is still open has had the report.
  takes: {state: null, by: null}
  is: {expect_still: {stm_state: $state, functions: true, since: $by, for: 1 s}}
tells-or-closes:
  note: An STM in CS may close any connection but that to the control function (SUBSET-035 8.7.1.2).
  takes: {by: null}
  is:
    - {use: tells-functions, state: CS, by: $by}
    - instead:
        use: idle-telegrams
        expect_still: {connection: {control: established}, since: $by, for: 1 s}
