# The messages and recurring steps of SUBSET-074-2-10 v3.1.0. A scenario gets these with `include: [stm, stm-10]`.
# A blank time limit is the document's default of 5 s.

# ---- Starting and end conditions
configuration:
  is:
    ntc_dialogue:
      entry_title: STM Simulator Data Entry
      items:
        - {nid_data: 1, keyboard: enhanced_numeric, keep_leading_zeros: true, minimum: 0, maximum: 10}
        - {nid_data: 2, keyboard: numeric, minimum: 1, maximum: 1000}
        - {nid_data: 3, keyboard: alphanumeric}
silenced:
  note: From now on the steps speak for that STM.
  takes: {ntc: X}
  is: {ntc: $ntc, stm_order: {withhold: [13, 15, 179]}}
start-up:
  is: {stm: CO, train_data: awaited, needs_data: true, do: {use: silenced}, check: {train: {cab: a}}}
start-up-of-two:
  is: {use: start-up, stms: 2, do: {use: silenced, ntc: Y}, check: {stm_state: CO, ntc: Y}}
mission:
  takes: {needs_data: true}
  is:
    stm: $state
    needs_data: $needs_data
    do: {stm_order: {withhold: [179, 183]}}
    check: {train: {cab: a, isolated_ntc: []}}
mission-of-two:
  is: {use: mission, stms: 2, do: {ntc: Y, stm_order: {withhold: [183]}}, check: {stm_state: CS, ntc: Y}}
unchanged:
  is:
    - mode: unchanged
    - train: {cab: unchanged}
    - not_observable: The train data is valid.
failure:
  note: Message 11, or the end of the control connection.
  takes: {ntc: X}
  is: [{use: order, state: FA, ntc: $ntc}, {stm: {ntc: $ntc, function: control, event: close}}]

# ---- Messages from the on-board
start-flag:
  takes: {ntc: X}
  is: {stm: {ntc: $ntc, function: control, packets: [{packet: 184, M_DATAENTRYFLAG: 1}]}}
stop-flag:
  note: Message 7.
  takes: {ntc: X}
  is: {stm: {ntc: $ntc, function: control, packets: [{packet: 184, M_DATAENTRYFLAG: 0}]}}
message-3:
  note: Its packets may come in separate messages. The lab's train has no traction system unless the profile gives one.
  takes: {ntc: X, mark: T1}
  is:
    - {use: start-flag, ntc: $ntc, within: 5 s}
    - {stm: {ntc: $ntc, function: control, packets: [176]}, within: 5 s}
    - stm: {ntc: $ntc, function: control, packets: [{packet: 175, tractions: {is: vehicle.N_ITER}}]}
      within: 5 s
      mark: $mark
view-request:
  note: Messages 13a and 13b.
  takes: {ntc: X}
  is: {stm: {ntc: $ntc, function: control, packets: [182]}}

# ---- Messages from the STM
abc:
  is: [{X_VALUE: A}, {X_VALUE: B}, {X_VALUE: C}]
lettered:
  takes: {n: null}
  is: {NID_DATA: $n, X_CAPTION: VALUE $n, X_VALUE: A, keys: {use: abc}}
blank:
  takes: {n: null}
  is: {NID_DATA: $n, X_CAPTION: VALUE $n, X_VALUE: "", keys: []}
items:
  takes: {ntc: X, in: DE, packet: 179, following: 0, items: null}
  is:
    stm:
      ntc: $ntc
      function: control
      packets: [{packet: 15, NID_STMSTATE: $in}, {packet: $packet, Q_FOLLOWING: $following, items: $items}]
message-4a:
  is:
    use: items
    ntc: $ntc
    following: 1
    items:
      - {NID_DATA: 1, X_CAPTION: VALUE 1, X_VALUE: "0.1", keys: []}
      - {NID_DATA: 2, X_CAPTION: VALUE 2, X_VALUE: "1", keys: []}
      - {NID_DATA: 3, X_CAPTION: VALUE 3, X_VALUE: A, keys: []}
      - NID_DATA: 4
        X_CAPTION: VALUE 4
        X_VALUE: ROMA
        keys: [
          {X_VALUE: LUXEMBOURG}, {X_VALUE: BRUXELLES}, {X_VALUE: AMSTERDAM}, {X_VALUE: STOCKHOLM},
          {X_VALUE: WARSZAWA}, {X_VALUE: LAUSANNE}, {X_VALUE: BARCELONA}, {X_VALUE: BUDAPEST},
          {X_VALUE: FRANKFURT}, {X_VALUE: DÜSSELDORF}, {X_VALUE: TOULOUSE}, {X_VALUE: STRASBOURG},
          {X_VALUE: MARSEILLE}, {X_VALUE: CHAMONIX}, {X_VALUE: CHARLEROI}, {X_VALUE: ROMA}]
  takes: {ntc: X}
message-4b:
  takes: {ntc: X}
  is: {use: items, ntc: $ntc, items: [{NID_DATA: 5, X_CAPTION: VALUE 5 (LONG LABEL), X_VALUE: A, keys: {use: abc}}]}
message-4c:
  note: Also message 4g.
  takes: {ntc: X, in: DE}
  is:
    use: items
    ntc: $ntc
    in: $in
    items: [
      {use: lettered, n: 6}, {use: lettered, n: 7}, {use: lettered, n: 8}, {use: lettered, n: 9}, {use: lettered, n: 10},
      {use: blank, n: 11}, {use: blank, n: 12}, {use: blank, n: 13}, {use: blank, n: 14}, {use: blank, n: 15},
      {use: blank, n: 16}, {use: blank, n: 17}, {use: blank, n: 18}, {use: blank, n: 19}, {use: blank, n: 20}]
message-4e:
  note: Also message 4f.
  takes: {in: DE}
  is:
    use: items
    in: $in
    items: [{use: lettered, n: 1}, {use: lettered, n: 2}, {use: lettered, n: 3}, {use: lettered, n: 4}, {use: lettered, n: 5}]
end-of-entry:
  note: Messages 6a to 6c.
  takes: {ntc: X, in: DE}
  is: {use: items, ntc: $ntc, in: $in, items: []}
message-14a:
  is:
    use: items
    in: $state
    packet: 183
    following: 1
    items:
      - {NID_DATA: 1, X_CAPTION: MAXIMUM LENGTH LABEL, X_VALUE: 10C.0.0.}
      - {NID_DATA: 2, X_CAPTION: DATA 01, X_VALUE: A}
      - {NID_DATA: 3, X_CAPTION: DATA 02, X_VALUE: B}
      - {NID_DATA: 4, X_CAPTION: DATA 03, X_VALUE: C}
      - {NID_DATA: 5, X_CAPTION: DATA 04, X_VALUE: D}
      - {NID_DATA: 6, X_CAPTION: DATA 05, X_VALUE: E}
message-14b:
  is:
    use: items
    in: $state
    packet: 183
    items:
      - {NID_DATA: 7, X_CAPTION: DATA 06, X_VALUE: F}
      - {NID_DATA: 8, X_CAPTION: DATA 07, X_VALUE: G}
      - {NID_DATA: 9, X_CAPTION: DATA 08, X_VALUE: H}
      - {NID_DATA: 10, X_CAPTION: DATA 09, X_VALUE: I}
      - {NID_DATA: 11, X_CAPTION: DATA 10, X_VALUE: J}
      - {NID_DATA: 12, X_CAPTION: DATA 11, X_VALUE: K}
      - {NID_DATA: 13, X_CAPTION: DATA 12, X_VALUE: L}
      - {NID_DATA: 14, X_CAPTION: DATA 13, X_VALUE: M}
      - {NID_DATA: 15, X_CAPTION: DATA 14, X_VALUE: NOPQRSTUVW}
message-14c:
  takes: {ntc: Y, in: CS}
  is: {use: items, ntc: $ntc, in: $in, packet: 183, items: []}

# ---- What the DMI shows
labels-4a:
  is: [VALUE 1, VALUE 2, VALUE 3, VALUE 4, VALUE 5 (LONG LABEL)]
labels-4e:
  is: [VALUE 1, VALUE 2, VALUE 3, VALUE 4, VALUE 5]
labels-4c:
  is: [VALUE 6, VALUE 7, VALUE 8, VALUE 9, VALUE 10, VALUE 11, VALUE 12, VALUE 13, VALUE 14, VALUE 15, VALUE 16,
       VALUE 17, VALUE 18, VALUE 19, VALUE 20]
window-of-X:
  takes: {of: null}
  is: {dmi: {window: ntc_data, ntc_data: {title: STM Simulator Data Entry, labels: {use: labels-$of}}}}
window-of-Y:
  takes: {of: null}
  is: {dmi: {window: ntc_data, ntc: Y, ntc_data: {labels: {use: labels-$of}}}}
view-of-X:
  is:
    labels: [MAXIMUM LENGTH LABEL, DATA 01, DATA 02, DATA 03, DATA 04, DATA 05, DATA 06, DATA 07, DATA 08, DATA 09,
             DATA 10, DATA 11, DATA 12, DATA 13, DATA 14]
    values: [10C.0.0., A, B, C, D, E, F, G, H, I, J, K, L, M, NOPQRSTUVW]
paging:
  is:
    waive_part: ERA_ERTMS_015560 12.5.1.6
    reason: The protocol gives all pages of the data view at once. The Next button needs a picture.
nothing-happens:
  note: Until the cycle before the second part.
  takes: {ntc: X, after: null}
  is: {dmi: {waiting: $ntc, viewed: $ntc, window: ntc_data}, until: $after + 7900 ms}

# ---- Steps of the on-board's side
train-data:
  is: {do: {enter: {train_data: {}}, by_hand: true}, expect: {use: message-3}}
train-data-for-two:
  is: {use: train-data, expect: {use: message-3, ntc: Y, mark: T2}}
asks-for-DE:
  takes: {ntc: X, mark: null}
  is:
    do: {use: request, ntc: $ntc, in: CO, state: DE}
    expect: {use: order, ntc: $ntc, state: DE, within: Ts1, mark: $mark}
asks-for-CS:
  takes: {ntc: X, in: DE, mark: null}
  is:
    do: {use: request, ntc: $ntc, in: $in, state: CS}
    expect: {use: order, ntc: $ntc, state: CS, within: Ts6, mark: $mark}
reports:
  note: The STM reports the state that it was last ordered to.
  takes: {ntc: X}
  is: {ntc: $ntc, stm_order: {release: [15]}}
reports-CS:
  takes: {ntc: X}
  is: {do: {use: reports, ntc: $ntc}, expect_no: {use: failure, ntc: $ntc, for: 2 s + Ts16}}
time-out:
  note: Beside a check. The 10 s may be short by the 0.5 s that the lab allows a device's clock.
  takes: {after: null, check: null}
  is: {use: $check, since: $after + 9500 ms, by: $after + 10 s + Ts16}
fail-X:
  is: {use: order, state: FA}
fail-Y:
  is: {use: order, state: FA, ntc: Y}
first-part:
  takes: {ntc: X, after: null}
  is: {do: {use: message-4a, ntc: $ntc}, expect_no: {use: nothing-happens, ntc: $ntc, after: $after}}
offered:
  takes: {ntc: X}
  is: {dmi: {waiting: $ntc}, within: Ts2}
selects:
  takes: {ntc: X, of: null}
  is: {do: {select_ntc: $ntc}, expect: {use: window-of-$ntc, of: $of, within: 5 s}}
asks-again:
  takes: {ntc: X, message: null, of: null}
  is: {do: $message, expect: {use: window-of-$ntc, of: $of, within: Ts4}}
refused:
  takes: {values: null, ntc: X}
  is: {do: {ntc: $ntc, ntc_data: $values}, expect_still: {dmi: {window: ntc_data}, for: 2 s}}
validated:
  takes: {ntc: X, values: null, shown: null, sent: null, mark: null}
  is:
    - instead:
        waive_part: SUBSET-035 10.7.3.8
        reason: Values are entered in one go. The keyboard and the echo of each key need a picture.
        do: {ntc: $ntc, ntc_data: $values}
        expect: {dmi: {window: validation, ntc: $ntc, ntc_data: {values: $shown}}, within: 5 s}
    - do: {enter: {validate: true}}
      expect: {stm: {ntc: $ntc, function: control, packets: [{packet: 180, items: $sent}]}, within: 5 s, mark: $mark}
enters-configured:
  note: The values of the document's general requirements, for messages 4a and 4b. It ends with message 5a.
  takes: {at: null, mark: null, city: DÜSSELDORF}
  is:
    - {use: refused, at: $at, values: {1: "10.1", 2: "1", 3: A, 4: ROMA, 5: A}}
    - {use: refused, values: {1: "1", 2: "0", 3: A, 4: ROMA, 5: A}}
    - {use: refused, values: {1: "1", 2: "1001", 3: A, 4: ROMA, 5: A}}
    - use: validated
      mark: $mark
      values: {1: "09.8765432", 2: "0000000001", 3: alpha01234, 4: $city, 5: C}
      shown: ["09.8765432", "0000000001", alpha01234, $city, C]
      sent: [{NID_DATA: 1, X_VALUE: "09.8765432"}, {NID_DATA: 2, X_VALUE: "1"}, {NID_DATA: 3, X_VALUE: alpha01234},
             {NID_DATA: 4, X_VALUE: $city}, {NID_DATA: 5, X_VALUE: C}]
enters-for-Y:
  note: The same request, from the STM that has no configuration.
  takes: {at: null, mark: null, city: STRASBOURG}
  is:
    - {use: refused, at: $at, ntc: Y, values: {1: "1", 2: "1", 3: A, 4: PARIS, 5: A}}
    - use: validated
      ntc: Y
      mark: $mark
      values: {1: alpha01234, 2: "0000000001", 3: "10.1", 4: $city, 5: B}
      shown: [alpha01234, "0000000001", "10.1", $city, B]
      sent: [{NID_DATA: 1, X_VALUE: alpha01234}, {NID_DATA: 2, X_VALUE: "0000000001"}, {NID_DATA: 3, X_VALUE: "10.1"},
             {NID_DATA: 4, X_VALUE: $city}, {NID_DATA: 5, X_VALUE: B}]
enters-letters:
  note: For messages 4e and 4f, whose dedicated keyboards replace the configured ones.
  takes: {at: null, mark: null}
  is:
    - {use: refused, at: $at, values: {1: "1", 2: A, 3: A, 4: A, 5: A}}
    - use: validated
      mark: $mark
      values: {1: B, 2: C, 3: A, 4: C, 5: B}
      shown: [B, C, A, C, B]
      sent: [{NID_DATA: 1, X_VALUE: B}, {NID_DATA: 2, X_VALUE: C}, {NID_DATA: 3, X_VALUE: A}, {NID_DATA: 4, X_VALUE: C},
             {NID_DATA: 5, X_VALUE: B}]
enters-fifteen:
  note: For messages 4c and 4g. It ends with message 5b.
  takes: {ntc: X, at: null, mark: null}
  is:
    - use: refused
      at: $at
      ntc: $ntc
      values: {6: D, 7: A, 8: A, 9: A, 10: A, 11: a, 12: b, 13: c, 14: d, 15: e, 16: f, 17: g, 18: h, 19: i, 20: j}
    - use: validated
      ntc: $ntc
      mark: $mark
      values: {6: B, 7: C, 8: A, 9: C, 10: B, 11: alpha01234, 12: b, 13: c, 14: d, 15: e, 16: f, 17: g, 18: h, 19: i, 20: "007"}
      shown: [B, C, A, C, B, alpha01234, b, c, d, e, f, g, h, i, "007"]
      sent: [
        {NID_DATA: 6, X_VALUE: B}, {NID_DATA: 7, X_VALUE: C}, {NID_DATA: 8, X_VALUE: A}, {NID_DATA: 9, X_VALUE: C},
        {NID_DATA: 10, X_VALUE: B}, {NID_DATA: 11, X_VALUE: alpha01234}, {NID_DATA: 12, X_VALUE: b},
        {NID_DATA: 13, X_VALUE: c}, {NID_DATA: 14, X_VALUE: d}, {NID_DATA: 15, X_VALUE: e}, {NID_DATA: 16, X_VALUE: f},
        {NID_DATA: 17, X_VALUE: g}, {NID_DATA: 18, X_VALUE: h}, {NID_DATA: 19, X_VALUE: i}, {NID_DATA: 20, X_VALUE: "007"}]
ends-entry:
  takes: {ntc: X, in: DE}
  is: {do: {use: end-of-entry, ntc: $ntc, in: $in}, expect: {use: stop-flag, ntc: $ntc, within: Ts5}}
moves:
  is: {do: {drive: {speed: 18 km/h, acceleration: 1 m/s2}}, expect: {brake: applied, within: Ts17}}
stops:
  is: {do: {drive: stop}, expect_still: {brake: applied, for: 100 ms}}
releases-brake:
  note: The button of the STM need not have been disabled meanwhile, so it is looked at when Ts9 is over.
  takes: {mark: null}
  is:
    - {do: {acknowledge: brake}, mark: $mark, expect: {brake: released, within: Ts9}}
    - {wait: Ts9}
    - {expect_still: {dmi: {waiting: X}, for: 100 ms}}
needs-data:
  note: Message 15.
  is:
    do: {stm: {packets: [{packet: 15, NID_STMSTATE: $state}, {packet: 181, Q_DATAENTRY: 1}]}}
    expect: {dmi: {message: ntc_needs_data}, within: Ts14}
views:
  is: {do: {press: data_view}, expect: {use: view-request, within: Ts12, mark: T1}}
views-two:
  is: {use: views, expect: {use: view-request, ntc: Y, within: Ts12, mark: T2}}

# ---- The STM's side
train-data-to-stm:
  note: Message 3.
  is:
    stm:
      packets:
        - {packet: 184, M_DATAENTRYFLAG: 1}
        - {packet: 175, NC_CDTRAIN: 2, NC_TRAIN: 4, L_TRAIN: 200, V_MAXTRAIN: 32, M_LOADINGGAUGE: 1, M_AXLELOADCAT: 4,
           M_AIRTIGHT: 1, M_TRAINTYPE: 255, tractions: []}
        - {packet: 176, T_BRAKE_SERVICE: 80, T_BRAKE_EMERGENCY: 60, T_TRACTION_CUT_OFF: 100, M_BRAKE_POSITION: 0,
           M_BRAKE_PERCENTAGE_STM: 135}
whole-answer:
  note: The last part of a request, or the end of the entry. The rule stm-national-data holds it to the limits of size.
  takes: {in: null, packet: 179}
  is: {stm: {function: control, packets: [{packet: 15, NID_STMSTATE: $in}, {packet: $packet, Q_FOLLOWING: 0}]}}
data-request:
  note: Messages 4d and 4h.
  takes: {in: null, by: null}
  is:
    - {stm: {function: control, packets: [{packet: 15, NID_STMSTATE: $in}, {packet: 179, items: {min: 1}}]}, by: $by}
    - {use: whole-answer, in: $in, by: $by, mark: asked}
stm-failure:
  note: Message 12, or the end of the control connection.
  is: [{use: report, state: FA}, {stm: {function: control, event: close}}]
stm-is-stopped:
  is: {do: {use: stop-flag}, expect_no: {use: stm-failure, for: 5 s}}
stm-asks-for-DE:
  is: {do: {use: train-data-to-stm}, expect: {use: request, in: CO, state: DE, within: Ts7}}
stm-enters-DE:
  is: {at: T0 + Ts7, do: {use: order, state: DE}, expect: {use: data-request, in: DE, by: T0 + 10 s}}
stm-asks-for-CS:
  is: {do: {use: stop-flag}, expect: {use: request, in: DE, state: CS, within: Ts8}}
stm-enters-CS:
  is: {do: {use: order, state: CS}, expect: {use: report, state: CS, within: 10 s}}
