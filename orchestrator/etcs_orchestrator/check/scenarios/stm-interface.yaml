id: check.stm-interface
title: An STM connects, is configured and becomes active
note: >-
  Install the STMs that open.evc.installed_stms names. The STM opens each connection and sends STM-1 at
  once; answer in a prof frame with the same function and nid_stm. If the device has no FFFIS STM
  interface, set `stm_interface: false` in the device profile. If it has no level NTC, leave LNTC out of
  `levels`.
combinations: {LNTC: SN}
start: {stm: DA}
steps:
  - step: 1
    note: The STM was active, and then left DA. Look in the trace for the order that the device gave it.
    wait: 1 s
    expect_still: {stm_state: DA}
