# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stm-language
title: Each STM is told when the driver chooses another language
source: own
requirements: [SUBSET-035 10.6.1.1, SUBSET-027 4.2.4.11]
combinations: {LNTC: SN}
start: {stm: DA, stms: 2}
steps:
  - step: 1
    do: [{enter: {language: en}}, {enter: {language: de}}]
    expect:
      - {stm: {function: control, packets: [{packet: 30, NID_DRV_LANG: 25701}]}, note: The two letters of "de".}
      - stm: {ntc: Y, function: control, packets: [{packet: 30, NID_DRV_LANG: 25701}]}
      - jru: {message: 11, M_DRIVERACTIONS: 29}
end: [{mode: unchanged}, {stm_state: unchanged}]
