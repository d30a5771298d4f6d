id: check.stm-data-available
title: The order to DA is obeyed
note: >-
  In CS, the STM must answer the order to DA (STM-14) with a report of that state (STM-15) within 5 s.
under_test: stm
combinations: {LNTC: SN}
start: {stm: DA}
steps:
  - step: 1
    note: The STM must stay in DA until it is ordered to another state (SUBSET-035 9.2.1.1).
    wait: 1 s
    expect_still: {stm_state: DA}
