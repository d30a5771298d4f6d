# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5e.1
title: A level whose first STM has failed goes to the second, which is still in CO
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.2.1.1, SUBSET-035 10.2.1.2,
  SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.8, SUBSET-035 10.5.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {L0: SB}
define:
  after-train-data:
    note: The validation has found STM Y failed (10.14.1.2).
    is: {do: {acknowledge: text}, wait: 2 s}
use: second-in-co
start: {do: [{stm_order: {fail: true}, ntc: Y}, {acknowledge: text}], check: {stm_state: FA, ntc: Y}}
end: {stm_state: FA, ntc: Y}
