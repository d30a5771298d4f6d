# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5b.3.stm
title: An STM in HS sends its max speed twice, and goes back to CS
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.6.1.2, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
use: speeds-and-stand-down
