# What recurs in SUBSET-074-2-3 v3.1.0, the transitions from ETCS to an STM.
authority:
  note: 200 km/h on level track, with no end in sight.
  is:
    - {packet: 12, Q_SCALE: 2, V_MAIN: 40, V_LOA: 40, T_LOA: 1023, L_ENDSECTION: 32767, Q_DANGERPOINT: 0}
    - {packet: 21, Q_SCALE: 2, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
    - {packet: 27, Q_SCALE: 2, speeds: [{D_STATIC: 0, V_STATIC: 40, Q_FRONT: 1}]}
ntc:
  takes: {of: X}
  is: {M_LEVELTR: LNTC, NID_NTC: $of, L_ACKLEVELTR: 200}
ntc-or-0:
  takes: {of: X}
  is: [{use: ntc, of: $of}, {M_LEVELTR: L0, L_ACKLEVELTR: 200}]
announcement:
  takes: {levels: {use: ntc-or-0}, distance: 200, version: 32}
  is:
    balise:
      Q_LINK: 0
      M_VERSION: $version
      packets: [{use: authority}, {packet: 41, D_LEVELTR: $distance, levels: $levels}]
immediate-order:
  takes: {levels: {use: ntc-or-0}}
  is: {balise: {Q_LINK: 0, packets: [{packet: 41, levels: $levels}]}}
border-group:
  note: It lies so that it is read before the front end can be taken to have passed the border.
  takes: {levels: {use: ntc-or-0}}
  is: {balise: {Q_LINK: 0, at: border - 25 m, packets: [{packet: 41, levels: $levels}]}}
running:
  is: {stm: CS, speed: 36 km/h, do: {use: silent}}
fast-train:
  note: Train data that allows more than the STM's speeds, so that these are restrictions.
  takes: {speed: 36 km/h}
  is:
    mode: SR
    stm: CS
    do:
      - enter: {train_data: {max_speed_kmh: 200}}
      - balise: {packets: [{use: authority}]}
      - drive: {speed: $speed, reach: true}
      - drive: {to: 200 m ahead}
      - use: silent
four-stms:
  note: The document's STMs X0, X1, X2 and Y are X, Y, Z and W.
  is: {stm: CS, speed: 36 km/h, unpowered: W, look_up: {X: [X, Y], W: [W]}}
to-hot-standby:
  note: The first three steps of most cases.
  takes: {within: 1.5 s, last: 0.5 s}
  is:
    - {step: 1, do: {use: announcement}, expect: {use: ordered, state: HS, within: $within, mark: T1}}
    - {step: 2, use: reports, at: T1 + 5 s, state: HS, for: 1.5 s}
    - {step: 3, use: acknowledges, at: T1 + 7 s, for: $last}
acknowledges:
  takes: {at: null, for: 5 s, ntc: X}
  is: {at: $at, do: {acknowledge: ack LNTC}, expect_no: {use: order, state: FA, ntc: $ntc, for: $for}}
activated:
  takes: {ntc: X}
  is:
    - {use: ordered, state: DA, ntc: $ntc, mark: DA}
    - {use: status-ntc, mode: SN, of: $ntc, ntc: $ntc, within: 5 s}
target:
  note: SRS 3.6.0 shows a target only to a train that is faster than it.
  takes: {kmh: null, within: null}
  is:
    expect: {speed: {target_kmh: $kmh}, within: $within}
    instead:
      when: {srs: 3.6.0}
      waive_part: SUBSET-026 3.13.10.6.1
      reason: In SRS 3.6.0 a train at 36 km/h is not shown a higher target speed
      expect_no: {use: order, state: FA, for: 1 s}
stop-at-border:
  note: The distance tells it from the end of the movement authority.
  is: {speed: {target_kmh: 0, target_distance_m: {max: 210}}}
max-speed:
  takes: {v: null}
  is: {use: says, state: HS, packet: {packet: 16, V_STMMAX: $v}}
system-speed:
  takes: {v: null, d: null}
  is: {use: says, state: HS, packet: {packet: 17, V_STMSYS: $v, D_STMSYS: $d}}
still-in-level-1:
  is: [{mode: FS}, {level: L1}, {use: kept}]
in-ntc:
  takes: {of: X}
  is: [{mode: SN}, {level: LNTC}, {dmi: {level_ntc: $of}}]
disconnects:
  note: Steps 1 to 3 of 3a.6 and 3a.8.
  is:
    - {step: 1, do: {use: immediate-order}, expect: {use: activated}}
    - {step: 1, do: {acknowledge: ack LNTC}}
    - step: 2
      at: DA + 3 s
      do: {use: close, function: control}
      instead: {waive_part: SUBSET-035 6.2, reason: The disconnect telegram belongs to the safety layers}
    - step: 2
      expect:
        - {tiu: {emergency_brake: applied}, within: 5 s}
        - {dmi: {message: ntc_failed}, within: Ts23}
    - {step: 3, use: failure-acknowledged, at: DA + 10 s}
other-stm:
  note: The whole of 3d.1 and 3d.2, whose STMs X0, X1 and Y are X, Y and Z. Each defines `first-stm-leaves`.
  is:
    start:
      stm: CS
      speed: 36 km/h
      unpowered: Z
      look_up: {X: [X, Y], Z: [Z]}
      do: [{use: silent}, {use: silent, ntc: Y}]
    steps:
      - step: 1
        do: {use: announcement, version: 16, distance: 300, levels: {use: ntc}}
        expect: {use: ordered, state: HS}
      - {step: 2, use: reports, at: step 1 + 8 s, state: HS}
      - {step: 3, at: step 1 + 20 s, do: {drive: stop}, expect_no: {use: any-order, for: 1 s}}
      - step: 4
        do: {train: {cab: none}}
        expect:
          - {use: ordered, state: CS, mark: T1}
          - {use: status, level: L1, mode: SB, within: 5 s}
          - {use: status, level: L1, mode: SB, ntc: Y, within: 5 s}
      - {step: 5, at: T1 + 6 s, do: {use: first-stm-leaves}, expect_no: {use: any-order, ntc: Y}}
      - {step: 6, do: [{train: {cab: a}}, {acknowledge: text}, {enter: {driver_id: '1234'}}]}
      - {step: 6, do: {use: select-ntc, ntc: X}, expect: {use: ordered, state: HS, ntc: Y, mark: T2}}
      - {step: 7, use: reports, at: T2 + 6 s, state: HS, ntc: Y}
    never: {use: order, state: FA, ntc: Y}
    end:
      - {use: in-state, state: HS, ntc: Y}
      - {stm_state: NP, ntc: Z}
      - mode: SB
      - {use: status-ntc, mode: SB, ntc: Y}
      - dmi: {level_ntc: X}
connects:
  takes: {function: null}
  is: {stm: {function: $function, packets: [{use: version}, {packet: 15, NID_STMSTATE: HS}]}}
version:
  is: {packet: 1, N_VERMAJOR: 4, N_VERMINOR: 0}
direction:
  takes: {code: null}
  is: {stm: {function: tiu, packets: [{packet: 139, M_TIDIR_STATUS: $code, M_TICAB_STATUS: 1}]}}
preliminary:
  takes: {packet: null}
  is:
    do: {use: says, state: HS, function: dmi, packet: $packet}
    expect_no: {use: order, state: FA, for: 0.9 s}
    expect_still: {dmi: {objects: none}, for: 0.9 s}
connections-in-hot-standby:
  note: Steps 1 to 14 of 3g.1 and 3g.2. The train brakes from step 4 on, to stop short of the border.
  is:
    - {use: to-hot-standby}
    - {step: 4, at: T1 + 8 s, do: [{stm_order: {reconnect: true}}, {use: connects, function: tiu}], mark: TIU}
    - {step: 4, do: {use: connects, function: biu}, mark: BIU}
    - {step: 4, do: {use: connects, function: dmi}, mark: DMI}
    - {step: 4, do: {drive: {speed: 0 km/h, acceleration: 0.5 m/s2}}}
    - step: 4
      expect:
        - {stm: {function: tiu, packets: [{use: version}]}, since: TIU, within: Ts10}
        - {use: direction, code: 1, since: TIU, within: Ts10}
        - {stm: {function: tiu, packets: [141]}, since: TIU, within: Ts10}
    - step: 5
      expect:
        - {stm: {function: biu, packets: [{use: version}]}, since: BIU, within: Ts11}
        - {stm: {function: biu, packets: [136]}, since: BIU, within: Ts11}
        - {stm: {function: biu, packets: [143]}, since: BIU, within: Ts11}
    - {step: 6, expect: {stm: {function: dmi, packets: [{use: version}]}, since: DMI, within: 5 s}}
    - step: 6
      use: preliminary
      packet:
        packet: 32
        buttons: [{NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: 1000000001b, X_CAPTION: AB}]
    - {step: 7, use: preliminary, packet: {packet: 35, indicators: [{use: indicator, n: 1, caption: AB}]}}
    - step: 8
      use: preliminary
      packet: {packet: 38, NID_XMESSAGE: 1, M_XATTRIBUTE: 1000000001b, Q_ACK: 0, X_TEXT: A}
    - {step: 9, use: preliminary, packet: {packet: 39, NID_XMESSAGE: 1}}
    - step: 10
      use: preliminary
      packet: {
        packet: 43, Q_SCALE: 2, V_PERMIT: 10, V_TARGET: 10, V_RELEASE: 10, V_INTERV: 10, D_TARGET: 100,
        M_COLOUR_SP: 1, M_COLOUR_PS: 1, Q_DISPLAY_PS: 1, M_COLOUR_TS: 1, Q_DISPLAY_TS: 1, M_COLOUR_RS: 1,
        Q_DISPLAY_RS: 1, M_COLOUR_IS: 1, Q_DISPLAY_IS: 1, Q_DISPLAY_TD: 1
        }
    - step: 11
      use: preliminary
      packet: {packet: 46, sounds: [{NID_SOUND: 0, Q_SOUND: 2, segments: [{M_FREQ: 4, T_SOUND: 10}]}]}
    - {step: 12, use: halts}
    - {step: 13, do: {train: {direction: neutral}}, expect: {use: direction, code: 2, within: 5 s}}
    - step: 14
      do: {enter: {level: {level: l0}}}
      expect: [{use: ordered, state: CS, mark: T2}, {use: status, level: L0, mode: UN, within: 5 s}]
halts:
  is:
    - {do: {drive: stop}}
    - {wait: 3 s, expect_no: {use: any-order}}
    - {expect_still: {speed: {speed_kmh: 0}, for: 1 s}}
unconnected:
  is:
    stm: CS
    speed: 36 km/h
    do: [{use: silent}, {use: close, function: tiu}, {use: close, function: biu}, {use: close, function: dmi}]
    check: {connection: {tiu: closed, biu: closed, dmi: closed}}

# An STM under test
to-data-available:
  is:
    do: {use: ntc-and-order, of: X, mode: SN, order: DA}
    expect: {use: report, state: DA, within: 5 s}
announced-and-activated:
  is:
    start: {stm: CS, speed: 36 km/h}
    steps:
      - {step: 1, use: obeys, order: HS, state: HS}
      - {step: 2, at: T0 + 20 s, use: to-data-available}
    never: {stm_state: FA}
    end: {stm_state: DA}
