# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.10
title: An STM starts up to CO in On Sight
source: SUBSET-074-2-2 v3.1.0
part: 2
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 8.2.1.5, SUBSET-035 8.2.1.6, SUBSET-035 10.1.1.4, SUBSET-035 10.1.1.5, SUBSET-035 10.3.2.2,
  SUBSET-035 10.3.2.4, SUBSET-035 10.5.1.1, SUBSET-035 10.6.1.1, SUBSET-035 11.1.1.1, SUBSET-035 11.1.1.2,
  SUBSET-035 11.1.1.3, SUBSET-035 8.3.1.2, SUBSET-035 10.4.1.8, SUBSET-035 10.4.1.9]
include: [stm, stm-start-up]
combinations: {L1: OS}
alternatives: {safety: [SL4, SL2, SL0], address: [50, 60, 69, 70, 90, 126]}
exclude:
  - {safety: SL4, address: [60, 69, 90, 126]}
  - {safety: SL2, address: [50, 69, 70, 126]}
  - {safety: SL0, address: [50, 60, 70, 90]}
use: start-up-to-co
safety: $safety
address: $address
