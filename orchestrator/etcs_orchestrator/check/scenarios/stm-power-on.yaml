id: check.stm-power-on
title: The control connection is opened, and PO is reported
note: >-
  After the power frame, send a prof frame with the event open, the function control and the nid_stm of
  `open`. Follow it at once with the event data, holding STM-1 and STM-15. If the STM has a fixed NID_STM,
  set `nid_stm` in the device profile. While the STM starts up, set due_ms, or the lab will not step it
  again.
under_test: stm
combinations: {LNTC: SN}
start: {stm: PO}
steps:
  - step: 1
    note: The STM must stay in PO until it is ordered to another state (SUBSET-035 9.2.1.1).
    wait: 1 s
    expect_still: {stm_state: PO}
