# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.2.stm
title: In SL, an STM hands over at one border, and takes over from HS at the next
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SL}
use: old-then-new
