# The telegrams, messages and recurring steps of SUBSET-074-2-12 v3.1.0. A scenario gets these with
# `include: [stm, stm-12]`. A blank time limit is the document's default of 5 s.
telegram-B1:
  note: Its other values are the default ones.
  is: {national_values: {V_NVALLOWOVTRP: 100 km/h, V_NVSUPOVTRP: 100 km/h, D_NVOVTRP: 2000 m, T_NVOVTRP: 60 s}}
announcement:
  is: {packet: 41, Q_SCALE: 1, D_LEVELTR: 2000, M_LEVELTR: LNTC, NID_NTC: X, L_ACKLEVELTR: 0}
telegram-B3:
  is:
    balise:
      M_MCOUNT: 255
      packets:
        - {packet: 12, Q_SCALE: 2, V_MAIN: 40, V_LOA: 40, T_LOA: 1023, L_ENDSECTION: 32767, Q_DANGERPOINT: 0}
        - {packet: 21, Q_SCALE: 2, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
        - {packet: 27, Q_SCALE: 2, speeds: [{D_STATIC: 0, V_STATIC: 40, Q_FRONT: 1}]}
        - {use: announcement}
telegram-B4:
  is: {M_MCOUNT: 255, packets: [{use: announcement, D_LEVELTR: now}]}
override-status:
  takes: {active: null, ntc: X}
  is: {stm: {ntc: $ntc, function: control, packets: [{packet: 7, Q_OVR_STATUS: $active}]}}
override-ends:
  note: T_NVOVTRP after that instant, less the 0.5 s that the lab allows a device's clock.
  takes: {after: null, ntc: X}
  is: {use: override-status, active: 0, ntc: $ntc, since: $after + 59500 ms, by: $after + 60 s + Ts1}
silenced:
  note: From now on the STM reports a new state only when a step says so.
  is: {stm_order: {withhold: [15]}}
reports:
  is: [{stm_order: {release: [15]}}, {use: silenced}]
failure:
  is: {use: order, state: FA}
trip-report:
  is: {stm: {function: control, packets: [{packet: 15, NID_STMSTATE: DA}, {packet: 18}]}}
at-start:
  is: {check: [{tiu: {main_switch: closed}}, {train: {isolated_ntc: []}}]}
at-start-unbraked:
  is: {use: at-start, check: {brake: released}}
unchanged:
  is:
    - tiu: {main_switch: unchanged}
    - train: {isolated_ntc: unchanged}
    - not_observable: The train data is unchanged.
announced:
  is: {do: {use: telegram-B3}, expect: {use: order, state: HS, within: 5 s, mark: T1}}
in-hot-standby:
  is: {at: T1 + 3 s, do: {use: reports}, mark: T2, expect_no: {use: failure, for: 4500 ms}}
in-cold-standby:
  is: {do: {use: reports}, expect_no: {use: failure, for: 10 s}}
slows:
  is: {do: {drive: {speed: 0 km/h, acceleration: 1 m/s2}}}
ordered:
  note: The lab as the on-board gives its mode and an order in one message.
  takes: {status: null, state: null}
  is:
    do: {stm: {packets: [$status, {packet: 14, NID_STMSTATEORDER: $state}]}}
