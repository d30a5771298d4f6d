# What recurs in SUBSET-074-2-5 v3.1.0, the transitions between STMs. STM(1) to STM(3) are X, Y and Z.
announcement:
  takes: {of: Y}
  is: {balise: {Q_LINK: 0, packets: [{packet: 41, D_LEVELTR: 2000, M_LEVELTR: LNTC, NID_NTC: $of}]}}
border:
  takes: {of: Y}
  is: {balise: {Q_LINK: 0, packets: [{packet: 41, M_LEVELTR: LNTC, NID_NTC: $of}]}}
announced:
  note: As an entry of `start`. The driver has acknowledged, and the next STM is in HS.
  takes: {next: Y, stms: 2, speed: 36 km/h, run: 60 m}
  is:
    stm: DA
    stms: $stms
    speed: $speed
    do:
      - balise: {packets: [{packet: 41, D_LEVELTR: 2000, M_LEVELTR: LNTC, NID_NTC: $next, L_ACKLEVELTR: 2000}]}
      - {acknowledge: ack LNTC, when: {mode: SN}}
      - drive: {to: $run ahead}
    check: {stm_state: HS, ntc: $next}
both-silent:
  is:
    do: [{use: silent}, {use: silent, ntc: Y}]
    check: [{use: connected}, {use: connected, ntc: Y}]
third-announced:
  is:
    - {use: announced, next: Z, stms: 3}
    - look_up: {Y: [Y]}
      do: [{use: silent, ntc: Y}, {use: silent, ntc: Z}]
      check: [{stm_state: CS, ntc: Y}, {use: connected, ntc: Z}]
standing:
  is:
    - {stm: DA, look_up: {Y: [Y]}, check: {stm_state: CS, ntc: Y}}
    - use: with-objects
    - use: both-silent
shown:
  is: {dmi: {announced_ntc: Y}, within: Ts3}
handed-over:
  takes: {within: 5 s}
  is:
    - {use: ordered, state: C-CS, within: $within, mark: T1}
    - {use: status-ntc, mode: $mode, of: Y, within: $within}
    - {use: status-ntc, mode: $mode, of: Y, ntc: Y, within: 5 s}
    - {dmi: {level_ntc: Y}, within: 5 s, unless: {mode: SL}}
crosses:
  is: {do: {use: border}, expect: {use: handed-over}}
selects:
  is: {do: {use: select-ntc, ntc: Y}, expect: {use: handed-over, within: Ts13}}
old-stm-reports:
  note: The objects of an STM that has a conditional order may stay until it reports CS (SUBSET-035 10.3.3.2).
  takes: {at: T1 + 8 s}
  is:
    at: $at
    do: {use: report, state: CS}
    mark: T2
    expect: {use: ordered, state: DA, ntc: Y, mark: T3}
objects-gone:
  takes: {by: T2 + 5 s}
  is: {dmi: {objects: none}, since: $by}
old-stm-times-out:
  is:
    - {use: timed-out, from: T1, limit: 10 s + Ts15, mark: T2}
    - {dmi: {message: ntc_failed}, since: T1 + 9.5 s, by: T1 + 10 s + Ts16}
    - {use: order, state: DA, ntc: Y, first: true, since: T1 + 9.5 s, by: T1 + 10 s + Ts5, mark: T3}
new-stm-times-out:
  is:
    - {use: timed-out, ntc: Y, from: T3, early: 4.5 s, limit: 5 s + Ts23, mark: T4}
    - {dmi: {ntc: Y, message: ntc_failed}, since: T3 + 4.5 s, by: T3 + 5 s + Ts24, unless: {mode: SL}}
    - {tiu: {emergency_brake: applied}, since: T3 + 4.5 s, by: T4 + 5 s, when: {mode: SN}}
in-level-y:
  is:
    - mode: unchanged
    - level: LNTC
    - {dmi: {level_ntc: Y}, unless: {mode: SL}}
    - use: kept
still-in-level-x:
  is: [{mode: unchanged}, {use: status-ntc, mode: $mode}, {stm_state: DA}, {use: kept}]
old-in-cs:
  is: [{stm_state: CS}, {use: order, state: C-CS}]
national-trip:
  is: {use: says, state: DA, packet: 18}
brake-command:
  is: {use: says, state: DA, function: biu, packet: {packet: 128, M_BIEB_CMD: 1, M_BISB_CMD: 1}}
trip-objects:
  is:
    stm:
      function: dmi
      packets:
        - {packet: 15, NID_STMSTATE: DA}
        - packet: 32
          buttons: [{NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: 1000000001b, X_CAPTION: GO}]
        - packet: 35
          indicators: [{NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: 1001001000b, X_CAPTION: TRIP}]
        - {packet: 38, NID_XMESSAGE: 2, M_XATTRIBUTE: 1000000001b, Q_ACK: 0, X_TEXT: Ack TRIP!}
trip-shown:
  is:
    dmi:
      objects:
        buttons: [{id: 1, position: 1, attribute: 1000000001b, caption: GO}]
        indicators: [{id: 1, position: 1, attribute: 1001001000b, caption: TRIP}]
        texts: [{id: 2, attribute: 1000000001b, text: Ack TRIP!, to_acknowledge: false}]
trip-over:
  is:
    - {tiu: {emergency_brake: released, service_brake: released}, within: 5 s}
    - {dmi: {objects: none}, within: 5 s}
    - {dmi: {hidden: brake}, within: 5 s}
tripped:
  note: As entries of `start`. STM X has stopped the train.
  is:
    - {stm: DA, look_up: {Y: [Y]}, check: {stm_state: CS, ntc: Y}}
    - use: both-silent
    - do: [{use: brake-command}, {use: trip-objects}, {use: national-trip}]
      check: [{tiu: {emergency_brake: applied}}, {use: trip-shown}]
handed-on:
  is: [{use: old-in-cs}, {use: in-state, state: DA, ntc: Y}, {use: connected, ntc: Y}, {use: in-level-y}]
taken-over:
  is: [{use: order, state: FA}, {use: in-state, state: DA, ntc: Y}, {use: connected, ntc: Y}, {use: in-level-y}]
only-told:
  is:
    expect:
      - {use: status-ntc, mode: $mode, of: Y, within: 5 s}
      - {use: status-ntc, mode: $mode, of: Y, ntc: Y, within: 5 s}
    expect_no: [{use: any-order, for: 10 s}, {use: any-order, ntc: Y, for: 10 s}]
new-stm-fails:
  note: 5c.5, 5c.11 and 5d.2. Each defines `change-of-level`.
  is:
    steps:
      - {step: 1, use: change-of-level}
      - {step: 2, use: old-stm-reports}
      - {step: 3, use: reports-to-functions, at: T3 + 1 s, state: CS}
      - {step: 4, use: closes, at: T3 + 3 s, for: 1 s}
      - {step: 5, expect: {use: new-stm-times-out}}
      - {step: 6, use: failure-acknowledged, at: T3 + 10 s, ntc: Y}
    never: [{use: order, state: FA}, {use: on-functions, since: step 4 + 1 s}]
    always: {use: objects-gone}
    end: [{use: old-in-cs}, {use: control-only}, {use: order, state: FA, ntc: Y}, {use: in-level-y}]
second-in-co:
  note: 5e.1 and 5e.2, where STM(1) is Y and STM(2) is X. Each defines `after-train-data`.
  is:
    start:
      stm: CO
      train_data: awaited
      look_up: {X: [Y, X]}
      do: {stm_order: {hold_in: 2}}
      check: [{use: connected}]
    steps:
      - step: 1
        do: {use: select-ntc, ntc: X}
        expect: {use: status-ntc, mode: SB, within: Ts25}
        expect_no: {dmi: {window: level}, since: step 1 + 2 s, for: 1 s}
      - {step: 1, do: {enter: {train_data: {length_m: 200}}}}
      - {step: 1, use: after-train-data}
      - {step: 2, do: [{enter: {running_number: 5678}}, {press: start}, {use: silent}]}
      - step: 2
        do: {acknowledge: ack SN}
        mark: T2
        expect:
          - {use: status-ntc, mode: SN, within: Ts26}
          - {dmi: {message: ntc_not_available}, within: Ts27}
          - {tiu: {emergency_brake: applied}, within: 5 s}
      - step: 3
        at: T2 + 10 s
        do: {use: request, in: CO, state: CS}
        expect: {use: ordered, state: CS, within: Ts28, mark: T1}
      - step: 4
        at: T1 + 3 s
        do: {use: report, state: CS}
        expect: {dmi: {no_message: ntc_not_available}, within: Ts29}
    never: {use: order, state: FA}
    end: [{stm_state: CS}, {mode: SN}, {dmi: {level_ntc: X}}, {train: {cab: unchanged}}]

# The speeds of the next STM
max-speed:
  takes: {v: null}
  is: {use: says, ntc: Y, state: HS, packet: {packet: 16, V_STMMAX: $v}}
system-speed:
  takes: {v: null}
  is: {use: says, ntc: Y, state: HS, packet: {packet: 17, V_STMSYS: $v, D_STMSYS: 500}}
limit-shown:
  is:
    dmi:
      objects:
        supervision: {permitted_kmh: 160, target_kmh: 160, intervention_kmh: 165, target_distance_m: 5000}
shows-limit:
  is:
    - do:
        use: says
        state: DA
        function: dmi
        packet: {use: hook, Q_SCALE: 1, V_PERMIT: 160, V_TARGET: 32, V_RELEASE: 1023, V_INTERV: 165, D_TARGET: 5000}
      expect: {use: limit-shown, within: Ts7}
    - do: {drive: {to: 100 m ahead}}
changes-nothing:
  takes: {for: 5 s}
  is:
    expect_still: {use: limit-shown, for: $for}
    expect_no: {tiu: {emergency_brake: applied, service_brake: applied}, for: $for}
withdrawn:
  note: Step 4 of 5b.3 and 5b.4.
  takes: {by: null}
  is:
    - step: 4
      do: $by
      expect: {use: ordered, state: CS, ntc: Y, mark: T3}
      expect_no: {tiu: {emergency_brake: applied}, until: T3 + 4.5 s}

# An STM under test. Where a case has steps for the old and for the new STM, it plays one after the other.
old-stm:
  takes: {of: Y}
  is:
    - do: {use: ntc-and-order, of: $of, mode: $mode, order: C-CS}
      mark: ordered
      expect: {use: report, state: CS, within: 10 s}
    - {use: tells-or-closes, by: 'ordered + max(Ts19, Ts20)'}
told:
  note: A new level alone changes no state.
  takes: {of: X, state: CS}
  is: {do: {use: status-ntc, mode: $mode, of: $of}, mark: told, expect_still: {stm_state: $state, for: 5 s}}
new-stm:
  is:
    - {at: told + 10 s, use: obeys, order: DA, state: DA, within: 5 s}
    - {use: tells-functions, state: DA, by: ordered + Ts19}
national-speed:
  takes: {kmh: null, v: null}
  is:
    do: {national: {name: max_speed, speed_kmh: $kmh}}
    expect: {use: says, state: HS, packet: {packet: 16, V_STMMAX: $v}, within: Ts8}
national-system-speed:
  takes: {kmh: null, v: null}
  is:
    do: {national: {name: system_speed, speed_kmh: $kmh, distance_m: 5000}}
    expect: {use: says, state: HS, packet: {packet: 17, V_STMSYS: $v, D_STMSYS: 500}, within: Ts9}
speeds-and-stand-down:
  is:
    start: {stm: HS, speed: 72 km/h}
    steps:
      - {step: 1, use: national-speed, kmh: 120, v: 24}
      - {step: 2, at: T0 + 5 s, use: national-speed, kmh: 60, v: 12}
      - {step: 3, at: T0 + 10 s, use: obeys, order: CS, state: CS}
    never: {stm_state: FA}
    end: {stm_state: CS}
activated-from-cs:
  is:
    start: {stm: CS}
    steps: [{step: 1, use: told}, {step: 2, use: new-stm}]
    never: {stm_state: FA}
    end: {stm_state: DA}
old-then-new:
  is:
    start: {stm: DA, speed: 36 km/h}
    steps:
      - {step: 1, use: old-stm}
      - {step: 2, use: obeys, order: HS, state: HS, note: The starting state of the new STM}
      - {step: 2, use: told, state: HS}
      - {step: 3, use: new-stm}
    never: {stm_state: FA}
    end: {stm_state: DA}
