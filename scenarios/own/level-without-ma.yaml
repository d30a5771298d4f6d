# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.level-without-ma
title: Entering an ETCS level without a movement authority trips the train
source: own
requirements: ["SUBSET-026 4.6.3 [39]", SUBSET-026 4.4.13.1.2]
combinations: {L0: UN, LNTC: SN}
alternatives: {to: [L1, L2]}
start: {session: established}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 41, M_LEVELTR: $to}]}}
    expect:
      - {tiu: {emergency_brake: applied}, within: 1 s}
      - {mode: TR}
end: [{mode: TR}, {level: $to}]
