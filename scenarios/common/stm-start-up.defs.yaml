# The messages and rows that recur in parts 1, 2 and 8 of SUBSET-074-2 v3.1.0. They need `stm` beside them.
undisturbed:
  note: For a step that only gives an input. It is short, since the next one follows closely.
  is: {use: order, state: FA, for: 200 ms}
connect:
  note: An STM opens a connection, with its version and its state.
  takes: {function: control, state: PO, major: 4, safety: SL4}
  is:
    stm:
      function: $function
      event: open
      safety_level: $safety
      packets: [{packet: 1, N_VERMAJOR: $major, N_VERMINOR: 0}, {packet: 15, NID_STMSTATE: $state}]
connect-from:
  note: The same from a bus address that is not the default. Its other connections keep both.
  takes: {safety: null, address: null}
  is:
    stm:
      event: open
      safety_level: $safety
      address: $address
      packets: [{packet: 1, N_VERMAJOR: 4, N_VERMINOR: 0}, {packet: 15, NID_STMSTATE: PO}]
version:
  note: A function of the on-board answers with its version.
  takes: {function: control}
  is: {stm: {function: $function, packets: [{packet: 1, N_VERMAJOR: 4, N_VERMINOR: 0}]}}
data-need:
  takes: {need: null}
  is: {stm: {packets: [{packet: 181, Q_DATAENTRY: $need}, {packet: 15, NID_STMSTATE: PO}]}}
report-to:
  takes: {function: null, state: null}
  is: {stm: {function: $function, packets: [{packet: 15, NID_STMSTATE: $state}]}}
addresses:
  note: Those of SUBSET-035 6.4.1.1. A function that is not there may have any address.
  is:
    stm:
      function: control
      packets:
        - {packet: 2, N_ADDR_ODO: {max: 19}, N_ADDR_TI: {max: 19}, N_ADDR_BI: {max: 19}}
        - {packet: 2, N_ADDR_DMI_CHANNEL1: {max: 19}}
    since: Answered
    within: Ts11
    mark: Addressed
channel-open:
  note: The tables give channel 1, 2 or 3 for the same desk. Which it is depends on the vehicle.
  is: {stm: {function: control, packets: [{packet: 31, NID_DMICHANNEL: {min: 1, max: 4}}]}}
channel-closed: {is: {stm: {function: control, packets: [31]}}}
told-L1: {is: {use: status, level: L1, mode: $mode}}
told-L0: {is: {use: status, level: L0, mode: $mode}}
told-LNTC: {is: {use: status-ntc, mode: $mode}}
greeting:
  note: What the control function sends once it has answered the version.
  takes: {in: L1, desk: open}
  is:
    - use: addresses
    - {use: channel-$desk, since: Answered, within: Ts10}
    - {stm: {function: control, packets: [30]}, since: Answered, within: Ts10}
    - {use: told-$in, since: Answered, within: Ts10, mark: Told}
train-inputs-open:
  is: {stm: {function: tiu, packets: [{packet: 139, M_TITR_STATUS: 1, M_TIDIR_STATUS: 1, M_TICAB_STATUS: 1}]}}
train-inputs-closed:
  is: {stm: {function: tiu, packets: [{packet: 139, M_TICAB_STATUS: 3}]}}
train-interface:
  takes: {desk: open}
  is: [{use: train-inputs-$desk, within: Ts15}, {stm: {function: tiu, packets: [141]}, within: Ts15}]
brake-interface:
  is: [{stm: {function: biu, packets: [136]}, within: Ts13}, {stm: {function: biu, packets: [143]}, within: Ts13}]
odometer-parameters:
  is: {stm: {function: odometer, packets: [9]}, since: step 1, within: Ts21}
reports-elsewhere:
  note: After its report of CO, the STM reports that state on its other connections.
  takes: {step: null}
  is:
    - {step: $step, at: Configure + 8.5 s, do: {use: report-to, function: jd, state: CO}}
    - {step: $step, at: Configure + 9 s, do: {use: report-to, function: dmi, state: CO}}
    - {step: $step, at: Configure + 9.5 s, do: {use: report-to, function: biu, state: CO}}
    - {step: $step, at: Configure + 10 s, do: {use: report-to, function: tiu, state: CO}}
no-connections:
  is: {connection: {control: closed, tiu: closed, biu: closed, jd: closed, dmi: closed}}
all-connections:
  is:
    - connection: {control: established, tiu: established, biu: established, dmi: established}
    - connection: {jd: established}
desk-open: {is: [{train: {direction: forward, traction_off: true}}]}
desk-closed: {is: []}
unpowered:
  note: The train stands, and its STM has not been switched on.
  takes: {desk: open}
  is:
    unpowered: X
    do: {use: desk-$desk}
    check: [{use: no-connections}, {train: {isolated_ntc: []}}]
ordered-to-fail:
  note: An STM is in FA for the on-board from the order on (SUBSET-035 10.3.2.3).
  is: [{use: order, state: FA}, {mode: $mode}, {level: $level}, {train: {isolated_ntc: []}}]

start-up-to-co:
  note: >-
    The on-board's side of case 2a.10, which cases 2a.12 to 2a.23 repeat in other modes. Steps 3 to 6 count
    from the last row of step 2, which they would otherwise overtake. No step leads to the CS of the end.
  takes: {in: L1, desk: open, safety: SL4, address: 70}
  is:
    start: {use: unpowered, desk: $desk}
    steps:
      - step: 1
        do: {use: connect-from, safety: $safety, address: $address}
        expect: {use: version, within: Ts9, mark: Answered}
      - {step: 2, expect: {use: greeting, in: $in, desk: $desk}}
      - {step: 2, at: Answered + 1 s, do: {use: data-need, need: 1}, mark: Needs}
      - step: 3
        at: Needs + 0.5 s
        do: {use: connect, function: jd}
        expect: {use: version, function: jd, within: Ts9}
      - step: 4
        at: Needs + 0.75 s
        do: {use: connect, function: tiu}
        expect: [{use: version, function: tiu, within: Ts9}, {use: train-interface, desk: $desk}]
      - step: 5
        at: Needs + 1 s
        do: {use: connect, function: biu}
        expect: [{use: version, function: biu, within: Ts9}, {use: brake-interface}]
      - step: 6
        at: Needs + 1.25 s
        do: {use: connect, function: dmi}
        expect: {use: version, function: dmi, within: Ts9}
      - step: 7
        at: Needs + 6 s
        do: {use: request, in: PO, state: CO}
        expect: {use: order, state: CO, within: Ts16, mark: Configure}
      - {step: 8, at: Configure + 8 s, do: {use: report, state: CO}, mark: Configured}
      - {use: reports-elsewhere, step: 8}
      - step: 8
        at: Configure + 12 s
        do: {stm: {function: jd, packets: [{packet: 161, T_JD: 1, M_DATA: up}, {packet: 15, NID_STMSTATE: CO}]}}
        expect:
          - jru: {message: 14, NID_STMX: X, NID_STMEVENT: 2, packets: [{packet: 161, T_JD: 1}]}
          - {stm: {function: control, packets: [177]}, since: Configured, within: Ts20}
          - {stm: {function: control, packets: [178]}, since: Configured, within: Ts20}
          - use: odometer-parameters
          - {stm: {function: odometer, packets: [8]}, within: Ts23}
    never: {use: order, state: FA}
    always: [{mode: unchanged}, {level: unchanged}]
    end: [{stm_state: CO}, {use: all-connections}, {train: unchanged}, {not_observable: reference time}]

start-up-to-cs:
  note: >-
    The on-board's side of cases 2a.7 and 2a.8. Step 10 closes the connections that the end conditions still
    list as established.
  takes: {desk: null}
  is:
    start: {use: unpowered, desk: $desk}
    steps:
      - step: 1
        do: {use: connect-from, safety: SL4, address: $address}
        expect: [{use: version, within: Ts9, mark: Answered}, {use: greeting, desk: $desk}]
      - step: 3
        at: Addressed + 1 s
        do: {use: connect, function: biu}
        expect: [{use: version, function: biu, within: Ts13}, {use: brake-interface}]
      - step: 4
        at: Addressed + 2 s
        do: {use: connect, function: jd}
        expect: {use: version, function: jd, within: Ts12}
      - {step: 5, at: Addressed + 3 s, do: {use: data-need, need: 0}, expect_no: {use: undisturbed}}
      - step: 6
        at: Addressed + 3.5 s
        do: {use: connect, function: tiu}
        expect: [{use: version, function: tiu, within: Ts15}, {use: train-interface, desk: $desk}]
      - step: 7
        at: Addressed + 4.5 s
        do: {use: request, in: PO, state: CO}
        expect: {use: order, state: CO, within: Ts16, mark: Configure}
      - step: 8
        at: Configure + 8 s
        do: {use: request, in: CO, state: CS}
        expect: {use: order, state: CS, within: Ts18, mark: Rest}
      - {step: 9, at: Rest + 8 s, do: {use: report, state: CS}, expect_no: {use: undisturbed}}
      - step: 10
        at: Rest + 8.5 s
        do: [{stm: {function: tiu, event: close}}, {stm: {function: biu, event: close}}, {stm: {function: jd, event: close}}]
        instead: {waive_part: SUBSET-035 5.2.2.1, reason: Reference time comes in the safe time layer's own telegrams.}
      - step: 10
        note: The odometer rows of step 1 are judged here, so that waiting for them holds up no other step.
        expect:
          - {stm: {function: odometer, packets: [9]}, since: step 1, within: Ts22}
          - {stm: {function: odometer, packets: [8]}, within: Ts23}
        expect_no: {use: order, state: FA}
    never: {use: order, state: FA}
    always: [{mode: unchanged}, {level: unchanged}]
    end: [{stm_state: CS}, {connection: {control: established, dmi: closed}}, {train: unchanged}]

# With an STM under test, the lab sends these.
switch-on:
  is:
    do: {power: {device: stm, on: true}}
    expect: {use: opens, function: control, within: Ts3, mark: Opened}
opens:
  takes: {function: null, optional: false}
  is:
    stm:
      function: $function
      if_connected: $optional
      packets: [{packet: 1, N_VERMAJOR: 4}, {packet: 15, NID_STMSTATE: PO}]
opens-others:
  note: Each counts for an STM that uses that function.
  is:
    - {use: opens, function: tiu, optional: true}
    - {use: opens, function: biu, optional: true}
    - {use: opens, function: jd, optional: true}
    - {use: opens, function: dmi, optional: true}
states-need:
  note: Whether it needs national data is the STM's own affair.
  is: {stm: {function: control, packets: [181, {packet: 15, NID_STMSTATE: PO}]}, within: Ts5}
own-addresses:
  note: Each function has an address of its own.
  is:
    stm:
      packets:
        - {packet: 2, N_ADDR_JD: 3, Q_ADDR_JD: 2, N_ADDR_DMI_CHANNEL1: 4, Q_ADDR_DMI_CHANNEL1: 2,
           N_ADDR_DMI_CHANNEL2: 5, Q_ADDR_DMI_CHANNEL2: 2, N_ADDR_DMI_CHANNEL3: 6, Q_ADDR_DMI_CHANNEL3: 2,
           N_ADDR_DMI_CHANNEL4: 7, Q_ADDR_DMI_CHANNEL4: 2, N_ADDR_ODO: 8, Q_ADDR_ODO: 2,
           N_ADDR_TI: 0, Q_ADDR_TI: 2, N_ADDR_BI: 19, Q_ADDR_BI: 2}
channel-and-language:
  takes: {channel: 1}
  is: {stm: {packets: [{packet: 31, NID_DMICHANNEL: $channel}, {packet: 30, NID_DRV_LANG: 0x656E}]}}
etcs-data:
  note: Train data, additional data and the default national values.
  is:
    - stm:
        packets:
          - {packet: 175, NC_CDTRAIN: 2, NC_TRAIN: 4, L_TRAIN: 200, V_MAXTRAIN: 160 km/h, M_LOADINGGAUGE: 1,
             M_AXLELOADCAT: 4, M_AIRTIGHT: 1, M_TRAINTYPE: 255, tractions: [{M_VOLTAGE: 1, NID_CTRACTION: 1}]}
          - {packet: 176, T_BRAKE_SERVICE: 80, T_BRAKE_EMERGENCY: 60, T_TRACTION_CUT_OFF: 100,
             M_BRAKE_POSITION: 0, M_BRAKE_PERCENTAGE_STM: 135}
    - stm:
        packets:
          - {packet: 177, NID_ENGINE: 4711, M_ADHESION: 1, YEAR: 26, MONTH: 1, DAY: 1, HOUR: 8, MINUTES: 0,
             SECONDS: 0, TTS: 0, NID_OPERATIONAL_STM: 0x5678FFFF}
          - {packet: 178, Q_SCALE: 1, V_NVSHUNT: 6, V_NVSTFF: 8, V_NVONSIGHT: 6, V_NVLIMSUPERV: 20, V_NVUNFIT: 20,
             V_NVREL: 8, D_NVROLL: 2, Q_NVSBTSMPERM: 1, Q_NVEMRRLS: 0, Q_NVGUIPERM: 0, Q_NVSBFBPERM: 0,
             Q_NVINHSMICPERM: 0, V_NVALLOWOVTRP: 0, V_NVSUPOVTRP: 6, D_NVOVTRP: 200, T_NVOVTRP: 60,
             D_NVPOTRP: 200, M_NVCONTACT: 2, T_NVCONTACT: 255, M_NVDERUN: 1, D_NVSTFF: 32767,
             Q_NVDRIVER_ADHES: 0, A_NVMAXREDADH1: 20, A_NVMAXREDADH2: 14, A_NVMAXREDADH3: 14, Q_NVLOCACC: 12,
             M_NVAVADH: 0, M_NVEBCL: 9, Q_NVKINT: 0}
reports-co-on-others:
  is:
    - {stm: {function: tiu, if_connected: true, packets: [{packet: 15, NID_STMSTATE: CO}]}, within: 10 s}
    - {stm: {function: biu, if_connected: true, packets: [{packet: 15, NID_STMSTATE: CO}]}, within: 10 s}
    - {stm: {function: jd, if_connected: true, packets: [{packet: 15, NID_STMSTATE: CO}]}, within: 10 s}
    - {stm: {function: dmi, if_connected: true, packets: [{packet: 15, NID_STMSTATE: CO}]}, within: 10 s}

# Start of mission.
hold-reports:
  note: From now on the STM emulator reports only when a step lets it.
  is: {stm_order: {withhold: [15]}}
let-report: {is: [{stm_order: {release: [15]}}, {use: hold-reports}]}
choose-ntc:
  is:
    do: {enter: {level: {level: LNTC}}}
    expect: {dmi: {offers_not: X}, within: 2 s, lasts: false, note: The level window closes.}
standing-by:
  takes: {state: CS}
  is:
    stm: $state
    check: [{speed: {speed_kmh: 0}}, {train: {cab: a, isolated_ntc: []}}]
objects-request:
  note: Two buttons and three indicators, in white on dark blue.
  is:
    stm:
      function: dmi
      packets:
        - {packet: 15, NID_STMSTATE: DA}
        - packet: 32
          buttons:
            - {NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: 1000000001b, X_CAPTION: ATTENTION}
            - {NID_BUTTON: 2, NID_BUTPOS: 3, NID_ICON: 0, M_BUT_ATTRIB: 1000000001b, X_CAPTION: HELP}
        - packet: 35
          indicators:
            - {NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: 1000000001b, X_CAPTION: A}
            - {NID_INDICATOR: 2, NID_INDPOS: 2, NID_ICON: 0, M_IND_ATTRIB: 1000000001b, X_CAPTION: B}
            - {NID_INDICATOR: 3, NID_INDPOS: 3, NID_ICON: 0, M_IND_ATTRIB: 1000000001b, X_CAPTION: C}
objects-shown:
  is:
    dmi:
      objects:
        buttons:
          - {id: 1, position: 1, icon: 0, attribute: 1000000001b, caption: ATTENTION}
          - {id: 2, position: 3, icon: 0, attribute: 1000000001b, caption: HELP}
        indicators:
          - {id: 1, position: 1, icon: 0, attribute: 1000000001b, caption: A}
          - {id: 2, position: 2, icon: 0, attribute: 1000000001b, caption: B}
          - {id: 3, position: 3, icon: 0, attribute: 1000000001b, caption: C}
no-picture:
  is: {waive_part: ERA_ERTMS_015560 9, reason: The look of the objects needs a picture.}
close-dmi: {is: {stm_order: {close: {function: dmi, final: true}}}}
close-all:
  note: The STM closes its connections for good.
  is:
    - stm_order: {close: {function: tiu, final: true}}
    - stm_order: {close: {function: biu, final: true}}
    - stm_order: {close: {function: jd, final: true}}
    - stm_order: {close: {function: dmi, final: true}}
    - stm_order: {close: {function: control, final: true}}
times-out:
  note: No report follows the order to DA at `Activate`. Ts10 and Ts11 count from that order.
  is:
    expect:
      - {use: order, state: FA, since: Activate, within: Ts10}
      - {dmi: {message: ntc_failed}, since: Activate, within: Ts11}
    expect_no:
      - {use: order, state: FA, since: Activate, until: Activate + 4.5 s}
      - {dmi: {message: ntc_failed}, since: Activate, until: Activate + 4.5 s}
left-alone:
  is: [{tiu: unchanged}, {train: unchanged}]
