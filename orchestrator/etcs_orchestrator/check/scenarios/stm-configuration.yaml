id: check.stm-configuration
title: CO and then CS are asked for and entered
note: >-
  Pass each prof frame on to the STM. Once it has the version and the status of the on-board, it must send
  STM-181, ask for CO with STM-13, and report each state that STM-14 orders. After the train data it must
  ask for DE or CS.
under_test: stm
combinations: {LNTC: SN}
start: {stm: CS}
steps:
  - step: 1
    note: The STM must stay in CS until it is ordered to another state (SUBSET-035 9.2.1.1).
    wait: 1 s
    expect_still: {stm_state: CS}
