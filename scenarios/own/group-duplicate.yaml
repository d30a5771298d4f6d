# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.group-duplicate
title: A duplicated balise makes up for the one that was missed
source: own
requirements: [SUBSET-026 3.16.2.4.4.1]
combinations: {L1: SR}
steps:
  - step: 1
    do:
      - link: {drop: BTM}
      - balise:
          telegrams:
            - {M_DUP: 1, packets: [&order {packet: 41, Q_DIR: 2, M_LEVELTR: L0, D_LEVELTR: 500 m}]}
            - {M_DUP: 2, packets: [*order]}
    expect: {dmi: {shown: announce L0}, within: 4.5 s}
end: [{mode: SR}, {tiu: {service_brake: released}}]
