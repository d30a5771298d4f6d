# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6g.1
title: The emergency brake lasts from the loss of the active STM to its reconnection
source: SUBSET-074-2-6
requirements: [SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.6 a, SUBSET-035 10.3.3.8]
combinations: {LNTC: SN}
start:
  stm: DA
  check:
    - tiu: {emergency_brake: released}
    - train: {isolated_ntc: []}
steps:
  - step: 1
    do: {link: {cut: PROF, function: control}}
    expect:
      - {tiu: {emergency_brake: applied}, within: Ts12}
      - {dmi: {message: ntc_not_available}, within: Ts13}
  - step: 2
    at: T0 + max(Ts12, Ts13)
    note: The STM opens the connection with version 4.0 and a report of DA.
    do:
      - link: {restore: PROF, function: control}
      - stm_order: {reconnect: true}
    expect:
      - {tiu: {emergency_brake: released}, within: Ts14}
      - {dmi: {no_message: ntc_not_available}, within: Ts15}
never:
  - stm: {packets: [{packet: 14, NID_STMSTATEORDER: FA}]}
always:
  - mode: unchanged
  - level: unchanged
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - speed: {speed_kmh: 0}
  - train: {isolated_ntc: unchanged}
