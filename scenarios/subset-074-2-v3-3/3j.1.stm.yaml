# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3j.1.stm
title: An STM that is picked from several follows the orders to HS and DA
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
use: announced-and-activated
