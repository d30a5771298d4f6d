# What recurs in SUBSET-074-2-4 v3.1.0, the transitions from an STM to ETCS.
approaching:
  note: The preliminary case of 4a, 4b and 4d, as entries of `start`.
  is:
    - stm: DA
      speed: 60 km/h
      do:
        - balise: {packets: [{packet: 41, D_LEVELTR: 1000, M_LEVELTR: L1, L_ACKLEVELTR: 500}]}
        - drive: {to: window}
        - {acknowledge: ack L1, unless: {mode: NL}}
      check: [{use: connected}, {dmi: {shown: announce L1}}]
    - use: with-objects
    - do: {use: silent}
standing:
  note: The preliminary case of 4e.
  is: [{stm: DA, check: {use: connected}}, {use: with-objects}, {do: {use: silent}}]
sleeping:
  is:
    stm: DA
    speed: 60 km/h
    do: [{use: close, function: dmi}, {use: close, function: biu}, {use: silent}]
    check: {connection: {tiu: established, jd: established, biu: closed, dmi: closed}}
border:
  is:
    balise:
      telegrams:
        - packets: [{packet: 41, M_LEVELTR: L1}]
        - packets:
            - {packet: 12, Q_SCALE: 2, V_MAIN: 40, V_LOA: 0, T_LOA: 1023, L_ENDSECTION: 640, Q_DANGERPOINT: 0}
            - {packet: 21, gradients: [{D_GRADIENT: 0, Q_GDIR: 1, G_A: 1}]}
            - {packet: 27, speeds: [{D_STATIC: 0, V_STATIC: 44, Q_FRONT: 1}]}
stood-down:
  takes: {level: L1, into: null, within: 5 s}
  is:
    - {use: ordered, state: CS, within: $within, mark: T1}
    - {use: status, level: $level, mode: $into, within: $within}
cleared:
  takes: {level: L1, within: 5 s}
  is: [{dmi: {objects: none}, within: $within}, {level: $level, within: $within}]
enters-level-1:
  takes: {into: null}
  is:
    do: {use: border}
    expect:
      - {use: stood-down, into: $into}
      - {use: cleared}
      - {mode: $into, within: 5 s, unless: {mode: NL}}
level-0-shown:
  is:
    expect:
      - {use: stood-down, level: L0, into: UN, within: Ts8}
      - {use: cleared, level: L0, within: Ts9}
      - {mode: UN, within: Ts9}
failure:
  is:
    - {use: timed-out, from: T1, limit: 10 s + Ts7, mark: T2}
    - {dmi: {message: ntc_failed}, since: T1 + 9.5 s, by: T1 + 10 s + Ts5, unless: {mode: SL}}
left-alone:
  note: Nothing more is sent to a failed STM.
  is:
    expect_no:
      - {stm: {function: control}, since: T2 + 1.5 s}
      - {use: on-functions, since: T2 + 1.5 s}
national-trip:
  is: {use: says, state: DA, packet: 18}

# An STM under test
leaves:
  note: Its one step. The report to the other functions is optional where it closes them.
  takes: {level: L1, into: null}
  is:
    - do: {use: status-and-order, level: $level, mode: $into, order: CS}
      mark: ordered
      expect: {use: report, state: CS, within: 10 s}
    - {use: tells-or-closes, by: 'ordered + max(Ts3, Ts4)'}
stays-in-cs:
  is: {never: {stm_state: FA}, end: [{stm_state: CS}, {connection: {control: established}}]}
