# What the cases of SUBSET-074-2 v3.1.0 have in common. A scenario gets these with `include: stm`.
# A message is an action under `do`, and a check under `expect`, `never` or `always`.
order:
  note: The on-board orders a state.
  takes: {state: null, ntc: X}
  is: {stm: {ntc: $ntc, function: control, packets: [{packet: 14, NID_STMSTATEORDER: $state}]}}
report:
  note: An STM reports its state.
  takes: {state: null, ntc: X}
  is: {stm: {ntc: $ntc, function: control, packets: [{packet: 15, NID_STMSTATE: $state}]}}
request:
  note: An STM in one state asks for another.
  takes: {in: null, state: null, ntc: X}
  is:
    stm:
      ntc: $ntc
      function: control
      packets: [{packet: 15, NID_STMSTATE: $in}, {packet: 13, NID_STMSTATEREQUEST: $state}]
status:
  note: The on-board tells its mode, in a level other than NTC.
  takes: {level: null, mode: null, ntc: X}
  is: {stm: {ntc: $ntc, function: control, packets: [{packet: 5, M_LEVEL: $level, M_MODESTM: $mode}]}}
status-ntc:
  note: The same in the level of STM `of`.
  takes: {mode: null, of: X, ntc: X}
  is:
    stm: {ntc: $ntc, function: control, packets: [{packet: 5, M_LEVEL: LNTC, NID_NTC: $of, M_MODESTM: $mode}]}
