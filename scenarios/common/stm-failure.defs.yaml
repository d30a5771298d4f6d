# What recurs in part 9 of SUBSET-074-2 v3.1.0.
failed: {is: {dmi: {message: ntc_failed}}}
not-available: {is: {dmi: {message: ntc_not_available}}}
brakes: {is: {tiu: {emergency_brake: applied}, within: 5 s}}
any-brake: {is: {tiu: {service_brake: applied, emergency_brake: applied}}}
sound:
  takes: {state: null}
  is:
    stm: $state
    national_values: {Q_NVDRIVER_ADHES: 1}
    check:
      - dmi: {no_message: [ntc_failed, ntc_not_available]}
      - tiu: {service_brake: released, emergency_brake: released}
      - train: {cab: a, isolated_ntc: []}
disconnect:
  note: The STM ends its control connection, and stays away.
  takes: {final: null}
  is:
    do: [{stm_order: {close: {function: control, final: $final}}}, {power: {device: stm, on: false}}]
    instead: {waive_part: SUBSET-057, reason: A typed event stands for the safety layers' disconnect telegram.}
acknowledge-failure:
  note: The STM may have been shown as not available since it failed (SUBSET-035 10.3.3.8).
  takes: {step: null}
  is:
    - {step: $step, at: T0 + 10 s, do: {acknowledge: text}}
    - step: $step
      expect: {use: not-available, since: T0, by: step $step + Ts4}
      expect_still: {tiu: {emergency_brake: applied}}
as-before: {is: [{mode: unchanged}, {level: unchanged}, {train: {cab: unchanged, isolated_ntc: unchanged}}]}
