# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.group-consistency
title: An inconsistent balise group is rejected, and brings the service brake
source: own
requirements: [SUBSET-026 3.16.2.4.4, SUBSET-026 3.16.2.4.7]
combinations: {L1: SR}
alternatives: {flaw: [counter, total, dropped]}
steps:
  - step: 1
    when: {flaw: counter}
    do: {balise: {telegrams: [{M_MCOUNT: 1, packets: [&order {packet: 41, Q_DIR: 2, M_LEVELTR: L0}]}, {M_MCOUNT: 2}]}}
  - step: 1
    when: {flaw: total}
    do: {balise: {telegrams: [{packets: [*order]}, {}, {N_TOTAL: 2}, {}]}}
  - step: 1
    when: {flaw: dropped}
    do: [{link: {drop: BTM}}, {balise: {telegrams: [{}, {packets: [*order]}]}}]
  - step: 2
    note: A further balise could lie 12 m on.
    expect:
      - {tiu: {service_brake: applied}, within: 4.5 s}
      - {jru: {message: 12, M_ERROR: 1}, within: 4.5 s}
end: {level: L1}
