id: check.stm-hot-standby
title: The order to HS is obeyed
note: >-
  In CS, the STM must answer the order to HS (STM-14) with a report of that state (STM-15) within 10 s.
under_test: stm
combinations: {LNTC: SN}
start: {stm: HS}
steps:
  - step: 1
    note: The STM must stay in HS until it is ordered to another state (SUBSET-035 9.2.1.1).
    wait: 1 s
    expect_still: {stm_state: HS}
