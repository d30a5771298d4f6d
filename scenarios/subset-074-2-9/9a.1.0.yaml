# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 9a.1.0
title: An STM in PO obeys the failure order
source: SUBSET-074-2-9
note: The clauses are those of baseline 2, as the document cites them.
under_test: stm
requirements: [SUBSET-035 7.3.2.1, SUBSET-035 7.3.2.2.1]
combinations: {LNTC: SN}
start:
  stm: PO
  check: {connection: {control: established}}
steps:
  - step: 1
    do: {stm: {packets: [{packet: 14, NID_STMSTATEORDER: FA}]}}
    expect:
      stm: {function: control, packets: [{packet: 15, NID_STMSTATE: FA}]}
      within: 10 s
      note: The document sets no limit. An on-board waits this long (SUBSET-035 10.3.2.4, C16).
always:
  - connection: {control: unchanged}
end:
  - stm_state: FA
  - connection: {control: unchanged}
    note: The other connections are the STM's to open and close (SUBSET-035 8.2.1.5, 8.3.1.6).
